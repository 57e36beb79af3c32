using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>
/// A resolved study: one property for each key of the study file, with the file's defaults.
/// Temperatures, mass and frequency are in <see cref="Units"/>, all else in oscillator units.
/// </summary>
/// <remarks>Its arrays are never changed. Null stands for a default that depends on the method.</remarks>
[GenerateSerializer, Immutable, Alias("Study")]
public sealed record Study
{
    private static readonly Thermometer PaperThermometer = new();

    [Id(28)] private readonly double[]? _severalRanges;

    [Id(0)] public string Name { get; init; } = "paper";

    /// <summary>Names of <see cref="Physics.Thermostats.Method"/>s, in lower case.</summary>
    [Id(1)] public string[] Methods { get; init; } = ["thermometer"];

    [Id(2)] public UnitSystem Units { get; init; } = UnitSystem.Nuclear;

    [Id(3)] public double[] Temperatures { get; init; } = [5, 10, 20, 30];

    [Id(4)] public int Replicas { get; init; } = 8;

    [Id(5)] public long Seed { get; init; } = 1;

    [Id(6)] public int[] Fermions { get; init; } = [4];

    [Id(7)] public double Mass { get; init; } = 939;

    [Id(8)] public double Omega { get; init; } = 8;

    [Id(9)] public double[] Strengths { get; init; } = [PairForce.Paper.Strength];

    /// <summary>The only range, or the first of <see cref="Ranges"/>.</summary>
    [Id(10)] public double Range { get; init; } = PairForce.Paper.Range;

    public double[] Ranges
    {
        get => _severalRanges ?? [Range];
        init => (Range, _severalRanges) = (value.FirstOrDefault(Range), value.Length > 1 ? value : null);
    }

    [Id(11)] public int ThermometerPackets { get; init; } = PaperThermometer.Packets;

    [Id(12)] public double OmegaRatio { get; init; } = PaperThermometer.OmegaRatio;

    [Id(13)] public double MassRatio { get; init; } = PaperThermometer.MassRatio;

    [Id(14)] public double[] Couplings { get; init; } = [PaperThermometer.Coupling];

    /// <summary>Empty for the default, which depends on the temperature.</summary>
    [Id(15)] public double[] Gains { get; init; } = [];

    [Id(16)] public double Cycles { get; init; } = 400;

    [Id(17)] public long Samples { get; init; } = 5000;

    [Id(18)] public double? TargetError { get; init; }

    [Id(19)] public double? BurnIn { get; init; }

    [Id(20)] public double CheckpointSeconds { get; init; } = 30;

    [Id(21)] public double? Tolerance { get; init; }

    [Id(22)] public double? Barrier { get; init; }

    [Id(23)] public double? MetricShift { get; init; }

    /// <summary>Empty for the seeded start.</summary>
    [Id(24)] public StartPacket[] StartFermions { get; init; } = [];

    /// <summary>Empty for the seeded start.</summary>
    [Id(25)] public StartPacket[] StartThermometer { get; init; } = [];

    /// <summary>Marks a sweep that was stored in format 1, whose chains began without the Metropolis test and go on without it.</summary>
    [Id(26)] public bool PredatesMetropolis { get; init; }

    /// <summary>The shells whose occupations are recorded; null for a number that follows from the temperature.</summary>
    [Id(27)] public int? Levels { get; init; }

    public TrapUnits Trap => new(Units, Mass, Omega);
}

/// <summary>A packet's α and β as plain numbers, which every serializer stores exactly.</summary>
[GenerateSerializer, Immutable, Alias("StartPacket")]
public readonly record struct StartPacket(
    [property: Id(0)] double AlphaReal,
    [property: Id(1)] double AlphaImaginary,
    [property: Id(2)] double BetaReal,
    [property: Id(3)] double BetaImaginary);
