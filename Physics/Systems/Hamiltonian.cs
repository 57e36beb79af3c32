using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Physics.Systems;

/// <summary>A trap, and the forces between two fermions in it: the Hamiltonian that a run measures.</summary>
/// <param name="Trap">The same for all species.</param>
/// <param name="LikeForces">Between two fermions of one species.</param>
/// <param name="UnlikeForces">Between fermions of different species.</param>
internal sealed record Hamiltonian(Trap Trap, IReadOnlyList<IForce> LikeForces, IReadOnlyList<IForce> UnlikeForces)
{
    public bool IsFree => LikeForces.Count + UnlikeForces.Count == 0;

    public PacketHamiltonian OnPackets => new(Trap, Trap.OnPackets(LikeForces), Trap.OnPackets(UnlikeForces));

    public IReadOnlyList<IForce> Between(bool like) => like ? LikeForces : UnlikeForces;
}
