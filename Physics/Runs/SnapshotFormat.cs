using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Packets;

namespace OrleansThermostat.Physics.Runs;

/// <summary>How a <see cref="Snapshot"/> is stored in a checkpoint: three counted lists of doubles, then the energy.</summary>
internal static class SnapshotFormat
{
    public static void Write(this BinaryWriter writer, Snapshot snapshot)
    {
        WriteList(writer, snapshot.Fermions);
        WriteList(writer, snapshot.Thermometer);
        WriteList(writer, snapshot.Occupations);
        writer.Write(snapshot.Energy);
    }

    public static Snapshot ReadSnapshot(this BinaryReader reader) =>
        new(ReadList<Packet>(reader), ReadList<Packet>(reader), ReadList<double>(reader), reader.ReadDouble());

    private static void WriteList<T>(BinaryWriter writer, IReadOnlyList<T> values)
        where T : struct
    {
        writer.Write(values.Count);
        writer.Write(MemoryMarshal.AsBytes(values.ToArray().AsSpan()));
    }

    private static T[] ReadList<T>(BinaryReader reader)
        where T : struct
    {
        var values = new T[reader.ReadInt32()];
        reader.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
