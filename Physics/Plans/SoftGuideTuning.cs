using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Plans;

/// <summary>The defaults of a new run's walks with the soft guide: their step, their walkers, and how often they are made.</summary>
/// <remarks>
/// A Markov chain draws Gaussian packets, its labels, and cools them through the imaginary time τ = 1/2T. Some of its samples get a
/// diffusion walk along that cooling, which adds the correlations. The walk's guide is the cooled determinant times a pair factor, as
/// <see cref="Softening"/> decides. The numbers here only move the noise and the step's bias, and were tuned by the time to an error bar.
/// All values are in the trap's oscillator units.
/// </remarks>
/// <param name="system">A system in which some force acts.</param>
/// <param name="temperature">T.</param>
internal sealed class SoftGuideTuning(FermionSystem system, double temperature) : SoftGuideDefaults
{
    private const double UsualStep = 0.05;
    private const double ShortestStep = 1e-3;

    private readonly Softening _softening = new(system, temperature);

    /// <summary>It is ½, and down to ¼ under a strong contact repulsion, which wide packets cannot avoid.</summary>
    public override double LabelWidth => 1 / Math.Sqrt(Math.Clamp(1.6 * ContactRepulsion, 4, 16));

    /// <summary>It is the shortest that the trap or any force asks for, or that their contact repulsion does together.</summary>
    public override double Step
    {
        get
        {
            double ofForces = system.ActiveForces.Min(force => Math.Max(ShortestStep, StepAskedBy(force)));
            double ofContact = ContactRepulsion > 0 ? Math.Max(0.06 / ContactRepulsion, 0.005) : UsualStep;
            return Math.Min(Math.Min(UsualStep, CurrentDefaults.LongestStepIn(system.Trap)), Math.Min(ofForces, ofContact));
        }
    }

    /// <summary>Walkers go in pairs, for the bra and the ket. Their number grows as Nτ, like the variance of one's weight.</summary>
    public override int Pairs => (int)Math.Clamp(0.5 * system.Fermions / temperature, WalksAreQuiet ? 16 : 32, 512);

    /// <summary>It balances the walk's noise with the chain's. A walk is the quieter, the hotter it is.</summary>
    public override int Every => (int)Math.Clamp((WalksAreQuiet ? 32 : 4) * temperature * temperature, 1, 100);

    public override PacketHamiltonian Cooling => _softening.Cooling;

    /// <summary>Like fermions never meet, so a weak force leaves their walks far less noise than their chain has.</summary>
    private bool WalksAreQuiet => system.Species.Count == 1 && _softening.IsWeak;

    /// <summary>g of g δ(x) between species on a line, in which a narrow hill or well counts with its area; negative attracts.</summary>
    private double ContactRepulsion
    {
        get
        {
            IEnumerable<IForce> narrow = system.ActiveForces.Where(force => force.Range < Softening.NarrowForceRange);
            bool fermionsMeet = system is { Dimensions: 1, Species.Count: > 1 };
            return fermionsMeet ? narrow.Sum(force => force.ContactStrength + Math.Sqrt(Math.PI) * force.Range * force.Height) : 0;
        }
    }

    public override WalkSchedule Schedule(WalkSchedule plain, int levels)
    {
        // The energy is a finite difference between two walks, which last (1 ± δ)τ. Its noise falls as 1/δ, and a bias grows as δ²T.
        // So δ may exceed the plain guide's 0.2 when cold. In a hot gas it is less, since a sample cannot be reweighted that far.
        double widest = Math.Clamp(0.15 / Math.Sqrt(temperature), 0.2, 0.3);
        double difference = Math.Min(widest, CurrentDefaults.WidestReweighting(system, temperature));

        // Quiet walks can measure positions half as often, until a warm gas walks too rarely for that.
        int positionsEvery = WalksAreQuiet && temperature < CurrentDefaults.Warm ? 4 : 2;
        return plain with { Shift = (int)Math.Round(difference * plain.Steps), PositionsEvery = positionsEvery, Soft = Walk(levels) };
    }

    private SoftWalk Walk(int levels)
    {
        // Walkers are drawn from the determinant alone. A strong pair factor is brought in over several stages of Monte Carlo moves.
        (int stages, int moves) = _softening.IsWeak ? (1, 0) : (4, 3);

        return new SoftWalk(
            Range: _softening.PairFactorRange,

            // At the cooling time t the pair factor reaches no further than this times √t, as far as the walkers have diffused.
            Growth: 3,

            // To save evaluations, one guide serves for up to this share of t, and for no longer than the time below.
            HoldShare: 0.1,
            LongestHold: 0.2,

            // Two species of equal count get a guide that is even or odd when they change places.
            Swaps: system.Species is [var up, var down] && up == down,
            Stages: stages,
            Moves: moves,
            Shells: Math.Min(CorrectedShells(), levels),

            // The occupations need the guide with one fermion elsewhere. It is tried at this many places around each packet,
            // and a twin of each walker starts from one of them and goes along for the time below.
            Probes: 8,
            TwinTime: system.Fermions <= 4 ? 2 : 0.75);
    }

    /// <summary>Correlations move fermions into the next few shells above the filled ones, which are therefore corrected too.</summary>
    /// <remarks>A stretched trap has as many single levels as lie that high, up to a number that costs about as much.</remarks>
    private int CorrectedShells()
    {
        const int MostEmptyLevels = 24;
        (Trap trap, int filled) = (system.Trap, system.Species.Max());
        if (trap.IsRound)
        {
            return Math.Max(6, trap.FermiShell(filled) + 5);
        }

        double highest = trap.Levels().ElementAt(filled - 1).Excitation + 4.5;
        return trap.Levels().Take(filled + MostEmptyLevels).Count(level => level.Excitation < highest);
    }

    /// <summary>A step scales as the inverse of the energy that a pair has in the force. The factors and floors are empirical.</summary>
    /// <remarks>Walkers gather in a well, whose step must be a tenth of that. They avoid a hill, the more so the higher it is.</remarks>
    private double StepAskedBy(IForce force) => force switch
    {
        { Height: > 0, Range: >= Softening.NarrowForceRange } => Math.Max(1 / force.Height, 0.02),
        { Height: < 0, Range: >= Softening.NarrowForceRange } => -0.1 / force.Height,

        // A narrow attraction binds a pair by κ², which is g²/4 for a contact force.
        { Height: < 0 } => 0.025 / Math.Pow(_softening.BindingOf(force), 2),
        { ContactStrength: < 0 } => 0.1 / (force.ContactStrength * force.ContactStrength),
        _ => UsualStep,
    };
}
