using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Plans;

/// <summary>The part of the <see cref="Defaults"/> that a walk with the soft guide takes, for one system at one temperature.</summary>
internal abstract class SoftGuideDefaults
{
    /// <summary>The width of the packets that the chain collapses onto.</summary>
    public abstract double LabelWidth { get; }

    /// <summary>The walk's longest step in imaginary time.</summary>
    public abstract double Step { get; }

    /// <summary>The pairs of walkers in a walk.</summary>
    public abstract int Pairs { get; }

    /// <summary>The samples from one walk to the next.</summary>
    public abstract int Every { get; }

    /// <summary>The softened Hamiltonian that cools the packets.</summary>
    public abstract PacketHamiltonian Cooling { get; }

    /// <summary>Adds the soft guide's constants to a schedule.</summary>
    /// <param name="even">What <see cref="Defaults.Schedule"/> gives for the run's step and pairs.</param>
    /// <param name="levels">The shells whose occupations are recorded.</param>
    public abstract WalkSchedule Schedule(WalkSchedule even, int levels);
}
