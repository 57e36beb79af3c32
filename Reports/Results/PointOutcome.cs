using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Reports.Results;

/// <summary>One point's averages beside their references, in the study's units.</summary>
internal sealed class PointOutcome
{
    /// <summary>The occupations are listed until fewer fermions than this are left above them.</summary>
    public const double NegligibleRest = 1e-4;

    private const int FewestLevels = 12;

    // More levels than a diagonalisation's basis holds.
    private const int BeyondAnyBasis = 128;

    private readonly Averages? _averages;

    public PointOutcome(Study study, PointResult result, Reference reference)
    {
        TrapUnits trap = study.Trap;
        _averages = result.Averages;
        Point = result.Point;
        Method = Method.Named(Point.Method);
        Reference = reference;
        Runs = result.Runs;
        Trace = result.Trace;
        TraceReplica = result.TraceReplica;
        HasThermometer = Method.HasThermometer && study.ThermometerPackets > 0;

        double temperature = reference.Temperature;
        (double Occupations, double Energy, double HeatCapacity)? allowances =
            HasReference && _averages?.Convergence.DegreesOfFreedom > 0 ? reference.Allowances(_averages) : null;
        Energy = new Quantity(_averages?.Energy, reference.Ideal.Energy(temperature), reference.Exact?.Energy, allowances?.Energy)
            .Times(trap.Energy);
        HeatCapacity = new Quantity(
            _averages?.HeatCapacity, reference.Ideal.HeatCapacity(temperature), reference.Exact?.HeatCapacity,
            allowances?.HeatCapacity);
        FermionTemperature = (_averages?.FermionTemperature).Times(trap.Energy);
        ThermometerTemperature = (_averages?.ThermometerTemperature).Times(trap.Energy);
        PairEnergy = _averages is null ? null : reference.PairEnergy(_averages) * trap.Energy;

        int levels = LevelsToList();
        Occupations = Zip(
            _averages?.Occupations, reference.Ideal.Occupations(temperature, levels), reference.Exact?.Occupations(levels),
            allowances?.Occupations);

        IReadOnlyList<double> positions = _averages?.Positions ?? DefaultPositions();
        Positions = [.. positions.Select(position => position * trap.Length)];
        Density =
        [
            .. Zip(_averages?.Density, reference.Ideal.Density(temperature, positions), reference.Exact?.Density(positions), null)
                .Select(density => density.Times(1 / trap.Length)),
        ];
        Series = SeriesRow.Of(result, study, reference.Ideal);
        Warnings = [.. PointWarnings.Of(this)];
    }

    public SweepPoint Point { get; }

    public double Temperature => Point.Temperature;

    public Method Method { get; }

    public bool HasThermometer { get; }

    /// <summary>Whether the method holds a temperature at all.</summary>
    public bool HasThermostat => Method.IsCanonical || Method.HasFeedback;

    /// <summary>Whether the averages ought to agree with <see cref="Reference"/>.</summary>
    public bool HasReference => HasThermostat && Reference.Kind != ReferenceKind.Unknown;

    public Reference Reference { get; }

    public IReadOnlyList<RunResult> Runs { get; }

    public Convergence? Convergence => _averages?.Convergence;

    public Quantity Energy { get; }

    public double? PairEnergy { get; }

    public Quantity HeatCapacity { get; }

    public Estimate? FermionTemperature { get; }

    public Estimate? ThermometerTemperature { get; }

    /// <summary>From level 0.</summary>
    public IReadOnlyList<Quantity> Occupations { get; }

    /// <summary>The fermions above the listed levels.</summary>
    public (double? Mean, double Ideal, double? Exact) Rest => (
        _averages is null ? null : Above(p => p.Measured?.Mean), Above(p => p.Ideal),
        Reference.Exact is null ? null : Above(p => p.Exact));

    /// <summary>The largest |p_n − reference|.</summary>
    public double? OccupationResidual => Largest(p => p.Residual);

    /// <summary>The largest distance of any p_n, in error bars.</summary>
    public double? OccupationDistance => Largest(p => p.Distance);

    public IReadOnlyList<double> Positions { get; }

    public IReadOnlyList<Quantity> Density { get; }

    /// <summary>The first and last state of the replica that <see cref="Series"/> follows, in oscillator units.</summary>
    public RunTrace? Trace { get; }

    public int TraceReplica { get; }

    public IReadOnlyList<SeriesRow> Series { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    public int CountRuns(RunState state) => Runs.Count(run => run.Status.State == state);

    private static Quantity[] Zip(IReadOnlyList<Estimate>? measured, double[] ideal, double[]? exact, double? allowance) =>
        [.. ideal.Select((value, i) => new Quantity(i < measured?.Count ? measured[i] : null, value, exact?[i], allowance))];

    private double Above(Func<Quantity, double?> occupation) => Math.Max(0, Point.Fermions - (Occupations.Sum(occupation) ?? 0));

    private double? Largest(Func<Quantity, double?> measure) =>
        Occupations.Max(p => measure(p) is { } value ? Math.Abs(value) : (double?)null);

    private int LevelsToList()
    {
        int levels = Reference.Ideal.LevelsHolding(Reference.Temperature, NegligibleRest);
        if (Reference.Exact is { } exact)
        {
            levels = Math.Max(levels, LevelsHolding(exact.Occupations(levels + BeyondAnyBasis)));
        }

        if (_averages is not null)
        {
            levels = Math.Max(levels, LevelsHolding(_averages.Occupations.Select(p => p.Mean)));
            levels = Math.Min(levels, _averages.Occupations.Count);
        }

        return Math.Max(levels, FewestLevels);
    }

    private int LevelsHolding(IEnumerable<double> occupations)
    {
        double rest = Point.Fermions;
        int levels = 0;
        foreach (double occupation in occupations.TakeWhile(_ => rest >= NegligibleRest))
        {
            rest -= occupation;
            levels++;
        }

        return levels;
    }

    /// <summary>Out to the turning point of the highest listed level, and a little beyond.</summary>
    private double[] DefaultPositions()
    {
        var grid =
            new ObservableLayout(Occupations.Count, DensityPoints: 121, DensityExtent: Math.Sqrt(2 * Occupations.Count) + 1.5);
        return [.. Enumerable.Range(0, grid.DensityPoints).Select(grid.Position)];
    }
}
