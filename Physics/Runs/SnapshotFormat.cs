using System.Numerics;
using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Packets;

namespace OrleansThermostat.Physics.Runs;

/// <summary>How a <see cref="Snapshot"/> is stored: three counted lists, then the energy. A packet is α and a β for each axis.</summary>
internal static class SnapshotFormat
{
    public static void Write(this BinaryWriter writer, Snapshot snapshot, int dimensions)
    {
        writer.Write(snapshot.Fermions, dimensions);
        writer.Write(snapshot.Thermometer, dimensions);
        writer.Write(snapshot.Occupations.Count);
        writer.Write(MemoryMarshal.AsBytes(snapshot.Occupations.ToArray().AsSpan()));
        writer.Write(snapshot.Energy);
    }

    public static Snapshot ReadSnapshot(this BinaryReader reader, int dimensions)
    {
        Packet[] fermions = reader.ReadPackets(dimensions), thermometer = reader.ReadPackets(dimensions);
        double[] occupations = new double[reader.ReadCount()];
        reader.ReadExactly(MemoryMarshal.AsBytes(occupations.AsSpan()));
        return new(fermions, thermometer, occupations, reader.ReadDouble());
    }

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

    private static int ReadCount(this BinaryReader reader) =>
        reader.ReadInt32() is >= 0 and var count && count <= reader.BaseStream.Length ? count : throw new EndOfStreamException();
}
