using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Packets;

namespace OrleansThermostat.Physics.Runs;

/// <summary>How a <see cref="Snapshot"/> is stored: three counted lists, then the energy.</summary>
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
}
