using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using static System.FormattableString;

namespace OrleansThermostat.Physics;

/// <summary>The canonical averages of a system at one temperature, in oscillator units. It prints as a short report.</summary>
public sealed class ThermalResult
{
    internal ThermalResult(RunSettings settings, Averages averages, Verdict verdict) =>
        (Settings, Averages, Verdict) = (settings, averages, verdict);

    /// <summary>Those of the first replica, with every default filled in.</summary>
    public RunSettings Settings { get; }

    /// <summary>All that was measured, the profiles with their axes among it.</summary>
    public Averages Averages { get; }

    /// <summary>The same beside the references, with the distances from them.</summary>
    public Verdict Verdict { get; }

    /// <summary>In ħω, ground state included.</summary>
    public ThermalAverage Energy => Find(Observable.Energy)[0];

    /// <summary>In k_B; null where the method gives none.</summary>
    public ThermalAverage? HeatCapacity => Find(Observable.HeatCapacity) is [var only] ? only : null;

    /// <summary>The mean occupation of one state of each shell, from the lowest.</summary>
    public IReadOnlyList<ThermalAverage> Occupations => Find(Observable.Occupations);

    /// <summary>What to know before trusting the numbers, the weightiest first.</summary>
    public IReadOnlyList<Warning> Warnings => Verdict.Warnings;

    /// <summary>The values of an observable, by its name in results.json; none if it was not measured.</summary>
    public IReadOnlyList<ThermalAverage> Find(string name) => Verdict.Find(name) is not { } observable ? [] :
    [
        .. from value in observable.Values
           where value.Measured is not null
           select new ThermalAverage(value.Measured!.Value.Mean, value.Measured.Value.Error)
           {
               Exact = observable.Reference == ReferenceKind.IdealGas ? value.Ideal ?? value.Exact : value.Exact,
               Bias = value.Bias,
               IsMeanField = observable.IsMeanField,
               IsDoubted = Verdict.Doubts(observable.Name),
           },
    ];

    /// <summary>A line for each result that is a single number, and one for each warning.</summary>
    public override string ToString() => string.Join('\n',
    [
        Invariant($"{Settings.Method} at T = {Settings.Temperature}, {Averages.Convergence.Samples} samples"),
        .. from observable in Verdict.Comparisons
           where observable.Axes.Count == 0
           from value in Find(observable.Name)
           select $"{observable.Title}: {value}",
        .. Warnings.Select(warning => $"{(warning.IsRemark ? "Remark" : "Warning")}: {warning.Message}"),
    ]);
}
