using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Runs;

/// <summary>How a <see cref="Snapshot"/> is stored: three counted lists, then the energy.</summary>
internal static class SnapshotFormat
{
    public static void Write(this BinaryWriter writer, Snapshot snapshot, Trap trap)
    {
        writer.Write(snapshot.Fermions, trap);
        writer.Write(snapshot.Thermometer, trap);
        writer.Write(snapshot.Occupations.Count);
        writer.Write(MemoryMarshal.AsBytes(snapshot.Occupations.ToArray().AsSpan()));
        writer.Write(snapshot.Energy);
    }

    public static Snapshot ReadSnapshot(this BinaryReader reader, Trap trap)
    {
        Packet[] fermions = reader.ReadPackets(trap), thermometer = reader.ReadPackets(trap);
        double[] occupations = new double[reader.ReadCount()];
        reader.ReadExactly(MemoryMarshal.AsBytes(occupations.AsSpan()));
        return new(fermions, thermometer, occupations, reader.ReadDouble());
    }
}
