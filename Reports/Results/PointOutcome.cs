using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Reports.Results;

/// <summary>One point's verdict and its runs, in the study's units.</summary>
internal sealed class PointOutcome
{
    public PointOutcome(Study study, PointResult result, RunSettings settings, Verdict verdict)
    {
        Point = result.Point;
        Settings = settings;
        Reference = verdict.Reference;
        Runs = result.Runs;
        Convergence = result.Averages?.Convergence;
        Observables = [.. verdict.Comparisons.Select(comparison => comparison.In(study.Trap))];
        Rest = verdict.Rest;
        Trace = result.Trace;
        TraceReplica = result.TraceReplica;
        Series = SeriesRow.Of(result, settings, study.Trap);
        Warnings = [.. RunWarnings.Of(result), .. verdict.Warnings];
    }

    public SweepPoint Point { get; }

    /// <summary>Those of its first replica, in oscillator units.</summary>
    public RunSettings Settings { get; }

    public double Temperature => Point.Temperature;

    public Method Method => Settings.Method;

    public FermionSystem System => Settings.System;

    public bool HasThermometer => Find(Observable.ThermometerTemperature) is not null;

    /// <summary>Whether the method holds a temperature at all.</summary>
    public bool HasThermostat => Method.IsCanonical || Method.HasFeedback;

    /// <summary>In oscillator units.</summary>
    public Reference Reference { get; }

    public IReadOnlyList<RunResult> Runs { get; }

    /// <summary>Null before the first sample.</summary>
    public Convergence? Convergence { get; }

    /// <summary>All that was measured or has a closed form, whether or not an output knows it by name.</summary>
    public IReadOnlyList<Comparison> Observables { get; }

    public Quantity Energy => Scalar(Observable.Energy);

    public Quantity HeatCapacity => Scalar(Observable.HeatCapacity);

    public Estimate? FermionTemperature => Scalar(Observable.FermionTemperature).Measured;

    public Estimate? ThermometerTemperature => Scalar(Observable.ThermometerTemperature).Measured;

    /// <summary>From level 0.</summary>
    public IReadOnlyList<Quantity> Occupations => Find(Observable.Occupations)!.Values;

    /// <summary>The fermions above the listed levels.</summary>
    public Quantity Rest { get; }

    /// <summary>The largest |p_n − reference|.</summary>
    public double? OccupationResidual => Largest(p => p.Residual);

    /// <summary>The largest distance of any p_n, in error bars.</summary>
    public double? OccupationDistance => Largest(p => p.Distance);

    /// <summary>The first and last state of the replica that <see cref="Series"/> follows, in oscillator units.</summary>
    public RunTrace? Trace { get; }

    public int TraceReplica { get; }

    public IReadOnlyList<SeriesRow> Series { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    public Comparison? Find(string name) => Observables.FirstOrDefault(observable => observable.Name == name);

    /// <summary>Empty if the point has no such observable.</summary>
    public Quantity Scalar(string name) => Find(name)?.Values[0] ?? default;

    /// <summary>Whether this observable ought to agree with its reference, or nearly.</summary>
    public bool HasReference(string name) => HasThermostat && Find(name) is { Reference: not ReferenceKind.Unknown };

    public int CountRuns(RunState state) => Runs.Count(run => run.Status.State == state);

    private double? Largest(Func<Quantity, double?> measure) =>
        Occupations.Max(p => measure(p) is { } value ? Math.Abs(value) : (double?)null);
}
