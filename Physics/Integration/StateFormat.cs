using System.Numerics;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Integration;

/// <summary>How a flow's state is stored: without padding, in an order that does not depend on the vectors' width.</summary>
internal static class StateFormat
{
    public static void WriteState(this BinaryWriter writer, IFlow flow, ComplexRow state)
    {
        foreach (int column in flow.Columns)
        {
            writer.Write(state.Get(column).Real);
            writer.Write(state.Get(column).Imaginary);
        }
    }

    public static void ReadState(this BinaryReader reader, IFlow flow, ComplexRow state)
    {
        foreach (int column in flow.Columns)
        {
            state.Set(column, new Complex(reader.ReadDouble(), reader.ReadDouble()));
        }
    }
}
