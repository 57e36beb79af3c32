using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Reports.Results;

/// <summary>One point's verdict and its runs, in the study's units.</summary>
internal sealed class PointOutcome
{
    public PointOutcome(PointResult result, RunSettings settings, Verdict verdict, Study study)
    {
        TrapUnits trap = study.TrapAt(result.Point);
        TemperatureUnit = SweptKeys.Temperature.ShownUnit(study.At(result.Point)).Size;
        Point = result.Point;
        Settings = settings;
        Trap = trap;
        Reference = verdict.Reference;
        Spectrum =
        [
            .. Reference.Spectrum.Select(
                level => level with { Energy = level.Energy * trap.Energy, Truncation = level.Truncation * trap.Energy }),
        ];
        Runs = result.Runs;
        Convergence = result.Averages?.Convergence;
        Observables = [.. verdict.Comparisons.Select(comparison => comparison.In(trap))];
        Rest = verdict.Rest;
        Shots = result.Averages?.Shots is { } shots ? new PointShots(shots, settings.System, trap) : null;
        Trace = result.Trace;
        TraceReplica = result.TraceReplica;
        Series = SeriesRow.Of(result, settings, trap);
        Warnings = verdict.Warnings;
    }

    public SweepPoint Point { get; }

    /// <summary>Those of its first replica, in oscillator units.</summary>
    public RunSettings Settings { get; }

    /// <summary>Its own units, which differ between points where the trap frequency or the field is swept.</summary>
    public TrapUnits Trap { get; }

    /// <summary>Those of its x axis without the field.</summary>
    public TrapUnits BareTrap => Trap with { Stiffening = 1 };

    public double Temperature => Point.Temperature;

    /// <summary>The size of the unit in which the temperatures were typed.</summary>
    public double TemperatureUnit { get; }

    public double TypedTemperature => Temperature / TemperatureUnit;

    public Method Method => Settings.Method;

    public FermionSystem System => Settings.System;

    public bool ReadsThermometer => Find(Observable.ThermometerTemperature) is not null;

    /// <summary>Whether its fermions have a temperature of their own to read, as only the paper's system does.</summary>
    public bool ReadsFermions => Find(Observable.FermionTemperature) is not null;

    /// <summary>Whether the thermometer's reading steered its runs.</summary>
    public bool IsSteered => Settings.Thermometer.Gain > 0;

    /// <summary>In oscillator units.</summary>
    public Reference Reference { get; }

    /// <summary>The lowest states, where the system was solved.</summary>
    public IReadOnlyList<Level> Spectrum { get; }

    /// <summary>The reach of the exact solver and its estimated errors, by their names in the outputs; none without a solver.</summary>
    public (string Name, PhysicalDimension Dimension, double Value)[] Truncation => Reference.Truncation is not { } errors ? [] :
    [
        ("quanta", default, errors.Quanta),
        (Observable.Occupations, default, errors.Occupations),
        (Observable.Energy, new(Energy: 1, Length: 0), errors.Energy * Trap.Energy),
        .. IfGiven(Observable.HeatCapacity, errors.HeatCapacity),
        ("levels", new(Energy: 1, Length: 0), errors.Levels * Trap.Energy),
        (Observable.MeanSquaredRadius, new(Energy: 0, Length: 2), errors.MeanSquaredRadius * Trap.Length * Trap.Length),
        .. IfGiven(Observable.FreeEnergy, errors.FreeEnergy * Trap.Energy),
        .. IfGiven(Observable.Entropy, errors.Entropy),
        .. IfGiven(Observable.AngularMomentum, errors.AngularMomentum),
        .. IfGiven(Observable.Magnetisation, errors.Magnetisation),
    ];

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

    /// <summary>False for runs that measure none, such as those of a ground state. Only the references are then listed.</summary>
    public bool ShowsOccupations => Gives(Observable.Occupations) || Runs.Count == 0;

    /// <summary>For each listed level of a trap that is not round, its quanta in each mode; null for the shells of a round one.</summary>
    public int[][]? Quanta =>
        System.Trap.IsRound ? null : [.. System.Trap.Levels().Take(Occupations.Count).Select(level => level.Quanta)];

    /// <summary>A ground state's walk has so little noise that its bias nearly always matters more.</summary>
    public bool ShowsBias => Settings.IsGroundState && Energy.Bias is not null;

    /// <summary>Without a force it is 0, and only the files have it.</summary>
    public bool ShowsInteractionEnergy => !System.IsFree && Find(Observable.InteractionEnergy) is not null;

    /// <summary>The fermions above the listed levels.</summary>
    public Quantity Rest { get; }

    /// <summary>The largest |p_n − reference|.</summary>
    public double? OccupationResidual => Largest(p => p.Residual);

    /// <summary>The largest distance of any p_n, in error bars.</summary>
    public double? OccupationDistance => Largest(p => p.Distance);

    /// <summary>Null unless the study asks for shots, and before the first sample.</summary>
    public PointShots? Shots { get; }

    /// <summary>The first and last state of the replica that <see cref="Series"/> follows, in oscillator units.</summary>
    public RunTrace? Trace { get; }

    public int TraceReplica { get; }

    public IReadOnlyList<SeriesRow> Series { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>Whether its determinants were cooled by a softened force, so that their own energy says little.</summary>
    public bool IsSoftened => Convergence?.SpreadBetweenSamples is not null;

    /// <summary>Whether a warning says that this result may be further off than its error.</summary>
    public bool Doubts(string name) => Warnings.Any(warning => warning.Doubts(name));

    public Comparison? Find(string name) => Observables.FirstOrDefault(observable => observable.Name == name);

    /// <summary>Empty if the point has no such observable.</summary>
    public Quantity Scalar(string name) => Find(name)?.Values[0] ?? default;

    /// <summary>Whether this observable ought to agree with its reference, or nearly.</summary>
    public bool HasReference(string name) =>
        Method.WhyNoReference is null && Find(name) is { Reference: not ReferenceKind.Unknown };

    /// <summary>Whether this is one of the results that its runs stand for, measured yet or not.</summary>
    public bool Gives(string name) => Settings.Gives(name);

    public int CountRuns(RunState state) => Runs.Count(run => run.Status.State == state);

    private (string, PhysicalDimension, double)[] IfGiven(string name, double error) =>
        Find(name) is { } result ? [(name, result.Dimension, error)] : [];

    private double? Largest(Func<Quantity, double?> measure) =>
        Occupations.Max(p => measure(p) is { } value ? Math.Abs(value) : (double?)null);
}
