using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Plans;

/// <summary>The part of the <see cref="Defaults"/> that a walk with the soft guide takes, for one system at one temperature.</summary>
/// <remarks>
/// A Markov chain draws Gaussian packets, its labels, and cools them in imaginary time. Diffusion walks along that cooling add the
/// correlations, guided by the cooled packets times a factor for each pair of fermions. <see cref="SoftGuideTuning"/> answers for new
/// runs, and a frozen copy for the sweeps that an earlier version began. All values are in the trap's oscillator units.
/// </remarks>
internal abstract class SoftGuideDefaults
{
    /// <summary>The width of the packets that the chain draws.</summary>
    public abstract double LabelWidth { get; }

    /// <summary>The walk's longest step in imaginary time.</summary>
    public abstract double Step { get; }

    /// <summary>The pairs of walkers in a walk. Each has one walker for the bra and one for the ket.</summary>
    public abstract int Pairs { get; }

    /// <summary>The samples from one walk to the next.</summary>
    public abstract int Every { get; }

    /// <summary>The Hamiltonian that cools the packets. Its forces are softened, since the pair factor takes their short range.</summary>
    public abstract PacketHamiltonian Cooling { get; }

    /// <summary>Adapts a schedule of walks to this guide, and adds its <see cref="SoftWalk"/>, such as the pair factor's range.</summary>
    /// <param name="plain">The schedule that the plain guide would have with the run's step and pairs.</param>
    /// <param name="levels">The shells whose occupations are recorded.</param>
    public abstract WalkSchedule Schedule(WalkSchedule plain, int levels);
}
