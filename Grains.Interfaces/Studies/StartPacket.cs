using OrleansThermostat.Physics.Packets;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>A packet's α and β as plain numbers, which every serializer stores exactly. The axes that a system lacks have β = 0.</summary>
[GenerateSerializer, Immutable, Alias("StartPacket")]
public readonly record struct StartPacket(
    [property: Id(0)] double AlphaReal,
    [property: Id(1)] double AlphaImaginary,
    [property: Id(2)] double BetaReal,
    [property: Id(3)] double BetaImaginary)
{
    [Id(4)] public double BetaYReal { get; init; }

    [Id(5)] public double BetaYImaginary { get; init; }

    [Id(6)] public double BetaZReal { get; init; }

    [Id(7)] public double BetaZImaginary { get; init; }

    internal Packet ToPacket() => new(new(AlphaReal, AlphaImaginary), new(BetaReal, BetaImaginary))
    {
        BetaY = new(BetaYReal, BetaYImaginary),
        BetaZ = new(BetaZReal, BetaZImaginary),
    };
}
