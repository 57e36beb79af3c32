using System.Numerics;

namespace OrleansThermostat.Physics.Packets;

/// <summary>How a list of packets is stored: its count, and then α and a β for each axis of each.</summary>
internal static class PacketFormat
{
    public static void Write(this BinaryWriter writer, IReadOnlyList<Packet> packets, int dimensions)
    {
        writer.Write(packets.Count);
        foreach (Complex number in packets.SelectMany(packet => packet.Parameters(dimensions)))
        {
            writer.Write(number.Real);
            writer.Write(number.Imaginary);
        }
    }

    public static Packet[] ReadPackets(this BinaryReader reader, int dimensions)
    {
        Complex Next(int axis = 0) => axis < dimensions ? new(reader.ReadDouble(), reader.ReadDouble()) : default;
        return [.. Enumerable.Range(0, reader.ReadCount()).Select(_ => new Packet(Next(), Next()) { BetaY = Next(1), BetaZ = Next(2) })];
    }

    public static int ReadCount(this BinaryReader reader) =>
        reader.ReadInt32() is >= 0 and var count && count <= reader.BaseStream.Length ? count : throw new EndOfStreamException();
}
