using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Plans;

/// <summary>The part of the <see cref="Defaults"/> that a ground state's walk takes, for one system and in oscillator units.</summary>
internal abstract class GroundDefaults
{
    /// <summary>In samples, after those in which the walk fits its guide's size.</summary>
    public abstract double BurnIn { get; }

    /// <summary>A pair counts as two walkers.</summary>
    public abstract int Pairs { get; }

    /// <summary>The walk's step in imaginary time. Like what follows, it needs a system in which some force acts.</summary>
    public abstract double Step { get; }

    /// <summary>The Hamiltonian that cools the guide's packets.</summary>
    public abstract PacketHamiltonian Cooling { get; }

    public abstract GroundWalk Walk(double step, int pairs);
}
