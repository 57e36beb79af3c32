using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Plans;

/// <summary>Divides a system's forces between the two factors of the soft guide, by the facts that the forces state.</summary>
/// <remarks>
/// The soft guide is the trial state of a diffusion walk: a determinant of Gaussian packets, times a factor for each pair of fermions.
/// Packets cannot keep two fermions apart, so under a strong force they would cool to a poor state. The pair factor therefore takes the
/// force within a range R, where it solves the problem of two fermions, and the packets are cooled by the softer force that is left.
/// The walk corrects to the true force, so these choices move its noise far more than its result. The numbers were tuned by the time
/// to an error bar. Lengths and energies are in the trap's oscillator units.
/// </remarks>
/// <param name="system">A system in which some force acts.</param>
/// <param name="temperature">T, which enlarges the cloud.</param>
/// <param name="softness">Stretches the blur of a repulsive tail, and R by its power ⅔.</param>
internal sealed class Softening(FermionSystem system, double temperature, double softness = 1)
{
    /// <summary>A force of shorter range falls between the nodes of the pair factor's grid, and cannot be softened.</summary>
    public const double ShortestForceRange = 1e-3;

    /// <summary>A step of a walk jumps over a force of shorter range, which then acts like a contact force.</summary>
    public const double NarrowForceRange = 0.3;

    // This R is about the distance between neighbours in a dilute trap.
    private const double UsualRange = 1.4;
    private const double LongestRange = 6;

    // In a stretched trap a tail cools as this many Gaussians. Five left as much noise, for up to 6 + 6 electrons.
    private const int TailGaussians = 3;

    private readonly IReadOnlyList<IForce> _forces = system.ActiveForces;

    // Several defaults ask for this, and each answer would solve two pair factors again.
    private bool? _isWeak;

    /// <summary>R, which is the longest that any of the forces asks for. It is 0 where none needs a pair factor.</summary>
    public double PairFactorRange => Math.Min(_forces.Max(RangeAskedBy), LongestRange);

    /// <summary>The trap, with what is left of the forces once pairs avoid each other.</summary>
    public PacketHamiltonian Cooling => new(system.Trap, Softened(like: true), Softened(like: false));

    /// <summary>Whether all pair factors together change the determinant so little that reweighting its positions can follow.</summary>
    public bool IsWeak => _isWeak ??= HasLittleVariance();

    /// <summary>λ of the tail λ/r that all forces have together.</summary>
    private double Tail => _forces.Sum(force => force.Tail);

    /// <summary>κ of the two fermions that a narrow well binds. Their energy is −κ², and their size is about 1/κ.</summary>
    /// <remarks>The energy is the pair's within the usual R. Any well makes that negative, if only by a rounding error.</remarks>
    public double BindingOf(IForce well)
    {
        PairFactor pair = Solve([well], like: system.Species.Count == 1, UsualRange);
        return Math.Sqrt(Math.Abs(pair.Energy));
    }

    /// <summary>A pair factor exp u gives a position the weight exp 2u, whose logarithm has a variance of about 4⟨u²⟩.</summary>
    private bool HasLittleVariance()
    {
        const double LargestVariance = 0.5;
        double range = PairFactorRange;
        if (range == 0)
        {
            return true;
        }

        double VarianceOfAPair(bool like) => 4 * Solve(system.Hamiltonian.Between(like), like, range).MeanSquare;
        (int likePairs, int unlikePairs) = system.PairCounts;
        return likePairs * VarianceOfAPair(like: true) + unlikePairs * VarianceOfAPair(like: false) < LargestVariance;
    }

    private double RangeAskedBy(IForce force) => force switch
    {
        // Charges keep a distance that grows as λ^⅓, at which the trap balances their repulsion.
        { Tail: not 0 } => Math.Max(1.5, 1.6 * Math.Cbrt(Tail)) * (Tail > 0 ? Math.Cbrt(softness * softness) : 1),

        // The factor must reach beyond a hill.
        { Height: > 0 } => Math.Max(3 * force.Range, UsualRange),

        // Packets follow a wide well by themselves.
        { Height: < 0, Range: >= NarrowForceRange } => 0,

        // A narrow attraction binds a pair, and the factor ends at 1.5 times the pair's size. A contact force has κ = −g/2.
        { Height: < 0 } => Math.Clamp(1.5 / BindingOf(force), 3 * force.Range, UsualRange),
        { ContactStrength: < 0 } => Math.Min(-3 / force.ContactStrength, UsualRange),
        _ => UsualRange,
    };

    /// <summary>Forces without a tail are weakened, and the tails are blurred into one force.</summary>
    /// <remarks>That force must come last, since it widens the packets' elements in place, which later forces would see.</remarks>
    /// <param name="like">True for two fermions of one species, and false for two of different species.</param>
    private IPacketForce[] Softened(bool like)
    {
        IForce[] shortRanged = [.. system.Hamiltonian.Between(like).Where(force => force.Tail == 0)];
        double share = ShareThatAPairKeeps(shortRanged, like);
        IPacketForce[] weakened = system.Trap.OnPackets(shortRanged.Select(force => force.Times(share)));
        return Tail == 0 ? weakened : [.. weakened, .. BlurredTail()];
    }

    /// <summary>Weakening a tail would shrink the whole cloud, while a blur leaves it as it is at long distances.</summary>
    /// <remarks>The lengths are empirical, and were tuned for repulsion. An attractive tail is blurred by its thickness alone.</remarks>
    private IPacketForce[] BlurredTail()
    {
        double blur = softness * (system.Dimensions == 2 ? 1.1 : 0.65) * Math.Sqrt(Math.Max(Tail, 0));

        // A thickness blurs from the start, and leaves a pair less to avoid. Beyond one oscillator length it is itself the blur.
        double thickness = _forces.Max(force => force.Thickness);
        (double first, double added) = (2 * thickness * Math.Max(1, thickness), Math.Sqrt(Math.Max(0, blur * blur - thickness)));
        if (system.Trap.IsRound)
        {
            return [new BlurredCoulomb(Tail, added, first)];
        }

        // The widest of the Gaussians must reach across the cloud, and the narrowest need not resolve more than the blur leaves.
        double summedWidth = Math.Max(2 + first + added * added, SquaredLengthOfCloud() / (TailGaussians * TailGaussians));
        return
        [
            .. from term in CoulombGaussians.Rough(Tail, system.Dimensions, TailGaussians, summedWidth)
               select new BlurredGaussian(term, added, first),
        ];
    }

    /// <summary>Along the softest axis, from the thermal, the Fermi and the Coulomb energy of a fermion.</summary>
    private double SquaredLengthOfCloud()
    {
        double omega = system.Trap.Frequencies.Min(), fermions = system.Fermions;
        double ofRepulsion = 0.3 * Math.Pow(Math.Abs(Tail) * fermions * omega, 2.0 / 3);
        return 8 * (temperature + 0.5 * omega * Math.Pow(fermions, 1.0 / system.Dimensions) + ofRepulsion) / (omega * omega);
    }

    /// <summary>The energy of a pair that avoids these forces, over that of a pair that does not. An attraction is kept whole.</summary>
    private double ShareThatAPairKeeps(IForce[] shortRanged, bool like)
    {
        if (shortRanged.Length == 0)
        {
            return 1;
        }

        // Where there is a tail, R is set by that and says nothing about these forces.
        double range = Tail != 0 ? UsualRange : Math.Max(PairFactorRange, UsualRange);
        PairFactor pair = Solve(shortRanged, like, range);
        return pair.Energy > 0 ? pair.Energy / pair.FirstOrder : 1;
    }

    private PairFactor Solve(IReadOnlyList<IForce> forces, bool like, double range) => new(forces, system.Dimensions, like, range);
}
