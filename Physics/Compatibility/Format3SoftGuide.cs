using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Compatibility;

/// <summary>The soft guide's part of <see cref="Format3Defaults"/>. Change nothing here.</summary>
internal sealed class Format3SoftGuide(FermionSystem system, double temperature) : SoftGuideDefaults
{
    private const double UsualRange = 1.4;
    private const double LongestRange = 6;
    private const double UsualStep = 0.05;
    private const double ShortestStep = 1e-3;

    // A step of a walk jumps over a Gaussian of shorter range, which then acts like a contact force.
    private const double Narrow = 0.3;

    private readonly IReadOnlyList<IForce> _forces = system.ActiveForces;

    public override double LabelWidth => 1 / Math.Sqrt(Math.Clamp(1.6 * Repulsion, 4, 16));

    public override double Step => _forces.Select(StepFor).Append(Repulsion > 0 ? Math.Max(0.06 / Repulsion, 0.005) : UsualStep)
        .Append(UsualStep).Min();

    // The walk's own variance grows with N and with its length.
    public override int Pairs => (int)Math.Clamp(0.5 * system.Fermions / temperature, 32, 512);

    // Balances the walk's noise with the chain's.
    public override int Every => (int)Math.Clamp((IsWeak && system.Species.Count == 1 ? 20 : 4) * temperature * temperature, 1, 100);

    /// <summary>δ: the colder and the hotter walk start at (1 ± δ)τ. The noise falls as 1/δ, and a bias grows as δ²T.</summary>
    private double WidestDifference => Math.Clamp(0.15 / Math.Sqrt(temperature), 0.2, 0.3);

    /// <summary>What is left of the forces once pairs avoid each other.</summary>
    public override PacketHamiltonian Cooling => new(system.Trap, Softened(like: true), Softened(like: false));

    public override WalkSchedule Schedule(WalkSchedule plain, int levels)
    {
        // The weight that carries a sample to a temperature a fraction δ away scatters by δ√C in its logarithm.
        double difference = Math.Min(WidestDifference, 0.6 / Math.Sqrt(new FreeGas(system).HeatCapacity(temperature)));
        SoftWalk walk = Walk;
        return plain with
        {
            Shift = (int)Math.Round(difference * plain.Steps),
            PositionsEvery = 2,
            Soft = walk with { Shells = Math.Min(walk.Shells, levels) },
        };
    }

    private SoftWalk Walk => new(
        Range, Growth: 3, HoldShare: 0.1, LongestHold: 0.2, Swaps: system.Species is [var up, var down] && up == down,
        Stages: IsWeak ? 1 : 4, Moves: IsWeak ? 0 : 3, Shells: Math.Max(6, system.Trap.FermiShell(system.Species.Max()) + 5), Probes: 8,
        TwinTime: system.Fermions <= 4 ? 2 : 0.75);

    private double Coulomb => _forces.OfType<CoulombForce>().Sum(force => force.Strength);

    /// <summary>g of the contact force between unlike fermions, with the narrow Gaussians that act like one.</summary>
    private double Repulsion => system is not { Dimensions: 1, Species.Count: > 1 } ? 0 : _forces.Sum(force => force switch
    {
        ContactForce contact => contact.Strength,
        GaussianForce { Range: < Narrow } narrow => Math.Sqrt(Math.PI) * narrow.Range * narrow.Strength,
        _ => 0,
    });

    private double Range => Math.Min(_forces.Max(RangeFor), LongestRange);

    /// <summary>Whether all pair factors together change the determinant so little that weights alone can follow them.</summary>
    private bool IsWeak
    {
        get
        {
            int like = system.Species.Sum(count => count * (count - 1) / 2), unlike = system.Fermions * (system.Fermions - 1) / 2 - like;
            double Variance(bool kind) => 4 * new PairFactor(system.Hamiltonian.Between(kind), system.Dimensions, kind, Range).MeanSquare;
            return Range == 0 || like * Variance(true) + unlike * Variance(false) < 0.5;
        }
    }

    private double RangeFor(IForce force) => force switch
    {
        CoulombForce => Math.Max(1.5, 1.6 * Math.Cbrt(Coulomb)),
        GaussianForce { Strength: > 0 } hill => Math.Max(3 * hill.Range, UsualRange),
        GaussianForce { Range: >= Narrow } => 0,
        GaussianForce well => Math.Clamp(1.5 / Binding(well), 3 * well.Range, UsualRange),
        ContactForce { Strength: < 0 } contact => Math.Min(-3 / contact.Strength, UsualRange),
        _ => UsualRange,
    };

    private double StepFor(IForce force) => Math.Max(ShortestStep, force switch
    {
        GaussianForce { Strength: > 0, Range: >= Narrow } hill => Math.Max(1 / hill.Strength, 0.02),
        GaussianForce { Strength: < 0, Range: >= Narrow } well => -0.1 / well.Strength,
        GaussianForce { Strength: < 0 } well => 0.025 / Math.Pow(Binding(well), 2),
        ContactForce { Strength: < 0 } contact => 0.1 / (contact.Strength * contact.Strength),
        _ => UsualStep,
    });

    /// <summary>κ of the pair that a narrow well binds, whose energy is −κ².</summary>
    private double Binding(GaussianForce well) =>
        Math.Sqrt(Math.Abs(new PairFactor([well], system.Dimensions, like: system.Species.Count == 1, UsualRange).Energy));

    // Contact and Gaussian forces shrink by the share of their mean that a pair keeps. The Coulomb force has a long tail, and is blurred.
    private IPacketForce[] Softened(bool like)
    {
        IForce[] shortRanged = [.. system.Hamiltonian.Between(like).Where(force => force is not CoulombForce)];
        double range = Coulomb != 0 ? UsualRange : Math.Max(Range, UsualRange);
        double share = shortRanged.Length > 0 && new PairFactor(shortRanged, system.Dimensions, like, range) is { Energy: > 0 } pair
            ? pair.Energy / pair.FirstOrder
            : 1;
        IEnumerable<IPacketForce> scaled = shortRanged.Select(force => force switch
        {
            ContactForce contact => contact with { Strength = share * contact.Strength },
            GaussianForce gaussian => gaussian with { Strength = share * gaussian.Strength },
            _ => (IPacketForce)force,
        });
        double blur = (system.Dimensions == 2 ? 1.1 : 0.65) * Math.Sqrt(Math.Max(Coulomb, 0));
        return Coulomb != 0 ? [.. scaled, new BlurredCoulomb(Coulomb, blur)] : [.. scaled];
    }
}
