using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Packets;

/// <summary>The packets of one species, and their place in a state.</summary>
internal sealed unsafe class Species(int count, Trap trap, int firstVector, int firstFermion)
{
    public readonly PacketFamily Family = new(count, trap.Dimensions, trap.Frequencies);
    public readonly Determinant Fermions = new(count, trap);

    /// <summary>Where its part of a state begins.</summary>
    public readonly int FirstVector = firstVector;

    /// <summary>Where it begins in a list of all fermions.</summary>
    public readonly int FirstFermion = firstFermion;

    public static Species[] Of(FermionSystem system) =>
    [
        .. system.Species.Select((count, index) => new Species(
            count, system.Trap, (system.Trap.Widths + system.Dimensions) * system.Species.Take(index).Sum(Lanes.VectorsFor),
            system.Species.Take(index).Sum())),
    ];

    /// <summary>Computes its packets and their determinant from a whole state. False unless that is a valid one.</summary>
    public bool TryLoad(ComplexRow state) => Family.TryLoad(state + FirstVector, Fermions.Packets) && Fermions.TryUpdate();
}
