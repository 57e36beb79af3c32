using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Runs;

/// <summary>All that decides a run's trajectory, in oscillator units. Its length does not: any run can be continued.</summary>
public sealed partial record RunSettings
{
    /// <summary>The most shells whose occupations a run records.</summary>
    public const int MaxLevels = Grids.MostOccupations;

    /// <summary>The most packets in a thermometer.</summary>
    public const int MaxThermometerPackets = 16;

    /// <summary>The most shots of a run.</summary>
    internal const int MostShots = 100_000;

    /// <summary>The most coordinates of all its shots together, which then take 4 MB of each checkpoint.</summary>
    internal const int MostShotCoordinates = 1_000_000;

    /// <summary>The lowest temperature above 0, in ħω. The first excited state's weight is e⁻¹⁰⁰ there.</summary>
    public const double MinTemperature = 0.01;

    /// <summary>The highest temperature, in ħω. The gas is classical long before.</summary>
    public const double MaxTemperature = 100;

    /// <summary>How the fermions are sampled.</summary>
    public required Method Method { get; init; }

    /// <summary>T in ħω. It may be 0 for the method <c>correlated</c>, which then finds the ground state.</summary>
    public required double Temperature { get; init; }

    /// <summary>What is in the trap; the paper's four fermions unless given.</summary>
    public FermionSystem System { get; init; } = new() { Forces = [new GaussianForce(PairForce.Paper.Strength, PairForce.Paper.Range)] };

    /// <summary>The thermometer; ignored by methods that have none.</summary>
    public Thermometer Thermometer { get; init; } = new();

    /// <summary>Null takes what suits the method and the system.</summary>
    public NumericalSettings? Numerics { get; init; }

    /// <summary>
    /// The cycles or samples at the start, counted in the run's length, that are left out of the averages; null takes the method's default.
    /// </summary>
    public double? BurnIn { get; init; }

    /// <summary>Seeds the start and every random draw.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>The fermions' first packets, one each; empty for the seeded start.</summary>
    public IReadOnlyList<Packet> StartFermions { get; init; } = [];

    /// <summary>The thermometer's first packets, one each; empty for the seeded start.</summary>
    public IReadOnlyList<Packet> StartThermometer { get; init; } = [];

    /// <summary>The shells whose occupations are recorded; null takes enough for all but about 1e-5 of the fermions.</summary>
    public int? Levels { get; init; }

    /// <summary>The width of the packets that a chain collapses onto, α = 1/width²; null takes the method's default.</summary>
    public double? LabelWidth { get; init; }

    /// <summary>Whether a chain tests each new sample, which keeps it in balance where cooling is only approximate.</summary>
    public bool Metropolis { get; init; } = true;

    /// <summary>Whether a chain also measures the free energy and the entropy; null is yes for <c>correlated</c> alone.</summary>
    public bool? FreeEnergy { get; init; }

    /// <summary>The single shots to keep, of up to a million coordinates in all. They change no other result.</summary>
    public int Shots { get; init; }

    /// <summary>The walk; ignored by methods that have none.</summary>
    public WalkSettings Walk { get; init; } = new();

    /// <summary>Whether the thermometer's packets take part. They do only in the paper's system.</summary>
    public bool HasThermometer => Method.ThermometerOf(this) is not null;

    internal bool IsGroundState => Temperature == 0;

    /// <summary>The thermometer, if it takes part and has packets to give a reading.</summary>
    internal Thermometer? ReadThermometer => Method.ThermometerOf(this) is { Packets: > 0 } thermometer ? thermometer : null;

    /// <summary>Whether this is one of the results that such a run stands for, measured yet or not.</summary>
    internal bool Gives(string result) => Method.ResultsOf(this).Contains(result);

    /// <summary>The same run, with the numerics, the burn-in, the labels' width and the walk spelled out.</summary>
    public RunSettings WithDefaults() => Method.WithDefaults(this, Defaults.Current);

    /// <summary>Why such a run cannot start: a sentence or two for each cause, with its remedy. Empty if it can.</summary>
    public IReadOnlyList<string> Problems() => [.. SettingRanges.Problems(this).Select(problem => problem.ToString())];
}
