using System.Numerics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Packets;

/// <summary>How a list of packets is stored: its count, and then of each an α for each width and a β for each axis.</summary>
internal static class PacketFormat
{
    public static void Write(this BinaryWriter writer, IReadOnlyList<Packet> packets, Trap trap)
    {
        writer.Write(packets.Count);
        foreach (Complex number in packets.SelectMany(packet => packet.Parameters(trap.Dimensions, trap.Widths)))
        {
            writer.Write(number.Real);
            writer.Write(number.Imaginary);
        }
    }

    public static Packet[] ReadPackets(this BinaryReader reader, Trap trap)
    {
        Complex[] Next(int count) => [.. Enumerable.Range(0, count).Select(_ => new Complex(reader.ReadDouble(), reader.ReadDouble()))];
        return [.. Enumerable.Range(0, reader.ReadCount()).Select(_ => Packet.Of(Next(trap.Widths), Next(trap.Dimensions)))];
    }

    public static int ReadCount(this BinaryReader reader) =>
        reader.ReadInt32() is >= 0 and var count && count <= reader.BaseStream.Length ? count : throw new EndOfStreamException();
}
