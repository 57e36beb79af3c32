using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Runs;

/// <summary>All that decides a run's trajectory, in oscillator units. Its length does not: any run can be continued.</summary>
public sealed record RunSettings
{
    /// <summary>The most fermions in a run.</summary>
    public const int MaxFermions = 16;

    /// <summary>The most packets in a thermometer.</summary>
    public const int MaxThermometerPackets = 16;

    /// <summary>The lowest temperature, in ħω. The first excited state's weight is e⁻¹⁰⁰ there.</summary>
    public const double MinTemperature = 0.01;

    /// <summary>The highest temperature, in ħω. The gas is classical long before.</summary>
    public const double MaxTemperature = 100;

    /// <summary>How the fermions are sampled.</summary>
    public required Method Method { get; init; }

    /// <summary>T in ħω.</summary>
    public required double Temperature { get; init; }

    /// <summary>N, from 1 to <see cref="MaxFermions"/>.</summary>
    public int Fermions { get; init; } = 4;

    /// <summary>The force between the fermions.</summary>
    public PairForce Interaction { get; init; } = PairForce.Paper;

    /// <summary>The thermometer; ignored by methods that have none.</summary>
    public Thermometer Thermometer { get; init; } = new();

    /// <summary>Null takes the method's <see cref="Method.DefaultNumerics"/>.</summary>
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

    internal DynamicsSettings Dynamics =>
        new(Fermions, Interaction, Method.HasThermometer ? Thermometer : new() { Packets = 0 }, Numerics ?? Method.DefaultNumerics)
        {
            ImaginaryTime = Method.RunsInImaginaryTime,
            Gain = Method.HasFeedback ? Thermometer.Gain ?? Thermometer.DefaultGain(Temperature) : 0,
            Temperature = Temperature,
        };
}
