using System.Numerics;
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

    /// <summary>α along y in a trap that is not round, as is the next along z. 0 stands for the α along x.</summary>
    [Id(8)] public double AlphaYReal { get; init; }

    [Id(9)] public double AlphaYImaginary { get; init; }

    [Id(10)] public double AlphaZReal { get; init; }

    [Id(11)] public double AlphaZImaginary { get; init; }

    internal static StartPacket Of(Packet packet)
    {
        Complex Own(Complex alpha) => alpha == packet.Alpha ? 0 : alpha;

        // Adding 0 turns −0 into 0.
        return new(packet.Alpha.Real + 0.0, packet.Alpha.Imaginary + 0.0, packet.Beta.Real + 0.0, packet.Beta.Imaginary + 0.0)
        {
            BetaYReal = packet.BetaY.Real + 0.0,
            BetaYImaginary = packet.BetaY.Imaginary + 0.0,
            BetaZReal = packet.BetaZ.Real + 0.0,
            BetaZImaginary = packet.BetaZ.Imaginary + 0.0,
            AlphaYReal = Own(packet.AlphaY).Real,
            AlphaYImaginary = Own(packet.AlphaY).Imaginary + 0.0,
            AlphaZReal = Own(packet.AlphaZ).Real,
            AlphaZImaginary = Own(packet.AlphaZ).Imaginary + 0.0,
        };
    }

    internal Packet ToPacket() => new(new(AlphaReal, AlphaImaginary), new(BetaReal, BetaImaginary))
    {
        AlphaY = new(AlphaYReal, AlphaYImaginary),
        AlphaZ = new(AlphaZReal, AlphaZImaginary),
        BetaY = new(BetaYReal, BetaYImaginary),
        BetaZ = new(BetaZReal, BetaZImaginary),
    };
}
