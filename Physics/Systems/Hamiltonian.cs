using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Physics.Systems;

/// <summary>A trap, and the forces between two fermions in it. A run has one that moves its packets, and one that it measures.</summary>
/// <param name="Trap">The same for all species.</param>
/// <param name="LikeForces">Between two fermions of one species.</param>
/// <param name="UnlikeForces">Between fermions of different species.</param>
internal sealed record Hamiltonian(Trap Trap, IReadOnlyList<IForce> LikeForces, IReadOnlyList<IForce> UnlikeForces)
{
    public bool IsFree => LikeForces.Count + UnlikeForces.Count == 0;

    /// <summary>Whether its forces change along the cooling.</summary>
    public bool Softens => LikeForces.Concat(UnlikeForces).Any(force => force is BlurredCoulomb);

    public IReadOnlyList<IForce> Between(bool like) => like ? LikeForces : UnlikeForces;

    public bool HasTheForcesOf(Hamiltonian other) =>
        LikeForces.SequenceEqual(other.LikeForces) && UnlikeForces.SequenceEqual(other.UnlikeForces);
}
