using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Physics.Systems;

/// <summary>A Hamiltonian as packets feel it. The one that moves a run's packets may be softer than the one that it measures.</summary>
/// <param name="Trap">The same for all species.</param>
/// <param name="LikeForces">Between two packets of one species.</param>
/// <param name="UnlikeForces">Between packets of different species.</param>
internal sealed record PacketHamiltonian(Trap Trap, IReadOnlyList<IPacketForce> LikeForces, IReadOnlyList<IPacketForce> UnlikeForces)
{
    public bool IsFree => LikeForces.Count + UnlikeForces.Count == 0;

    /// <summary>Whether its forces change along the cooling.</summary>
    public bool Softens => LikeForces.Concat(UnlikeForces).Any(force => force.Softens);

    public bool HasTheForcesOf(PacketHamiltonian other) =>
        LikeForces.SequenceEqual(other.LikeForces) && UnlikeForces.SequenceEqual(other.UnlikeForces);
}
