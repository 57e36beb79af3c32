using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>Takes one step of diffusion Monte Carlo with importance sampling, for one walker in each SIMD lane.</summary>
/// <remarks>
/// <para>
/// The guide is Ψ = Φ·exp U, where Φ is made of determinants and exp U is a Jastrow factor. Both may depend on the imaginary time τ.
/// A walk runs back in τ, towards the state from which the evolution began, in steps of length h. Each step proposes a move by drift and
/// diffusion, tests it against |Ψ|², and gives the factor by which the walker's weight changes.
/// The residual η = Re[(∂/∂τ + H)Ψ/Ψ], taken at a fixed U, stands in that factor where a constant guide would have E_L − E_T.
/// </para>
/// <para>
/// Ψ is complex and the walk keeps its phase (fixed phase), so a walker only meets |Ψ| and no move is forbidden. A walker's Sign is not
/// that of Ψ: it says for good whether its guide is even or odd under a swap of two species.
/// The random numbers are drawn apart, by <see cref="DrawNoise"/>, so that two walkers can take the same ones (correlated sampling).
/// Units are ħ = m = 1.
/// </para>
/// </remarks>
/// <typeparam name="T">A SIMD vector holds one number of several walkers. Comparisons give masks, and x &amp; mask is x or 0.</typeparam>
/// <typeparam name="TSpace">The space fixes the number of dimensions at compile time.</typeparam>
internal sealed unsafe class SoftStep<T, TSpace> : Workspace
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    // A walker that is stuck where η is low would multiply until it is the whole population. It counts as stuck after this many
    // rejections in a row, if its η is below this share of the (negative) floor.
    private const double StuckAge = 2;
    private const double StuckShareOfFloor = 0.25;

    // A stuck walker takes any move that lowers ln |Ψ|² by less than this. That breaks detailed balance. Its bias is not measured by
    // itself, but is a part of what the comparisons with exact energies find.
    private const double LargestFall = 2;

    private readonly SoftGuide<T, TSpace> _guide;
    private readonly int _coordinates;
    private readonly double _step;
    private readonly double _floorWithoutForce;

    // A move needs a normal number for each coordinate, and ln of a uniform one for its test.
    private readonly T* _normals;
    private readonly T* _logUniform;

    private readonly T* _proposal;
    private readonly T* _proposedDrift;

    /// <param name="guide">The caller moves the guide in τ between the steps.</param>
    /// <param name="step">This is h.</param>
    public SoftStep(SoftGuide<T, TSpace> guide, double step)
    {
        (_guide, _coordinates, _step) = (guide, guide.Coordinates, step);
        int fermions = _coordinates / TSpace.Dimensions;
        _floorWithoutForce = -2 * Math.Sqrt(fermions / step);

        // Normal numbers come in twos, so an odd count needs a spare place.
        _normals = New<T>(_coordinates + 1);
        _logUniform = New<T>(1);
        _proposal = New<T>(_coordinates);
        _proposedDrift = New<T>(_coordinates);
    }

    /// <summary>η diverges at the nodes of Ψ, so a weight takes it no lower than −2√(N/h) − |⟨V⟩|/4.</summary>
    /// <remarks>N counts the fermions, and ⟨V⟩ is the mean pair energy of Φ. The floor recedes as h → 0, and its bias with it.</remarks>
    private double Floor
    {
        [MethodImpl(Jit.Inline)]
        get => _floorWithoutForce - 0.25 * Math.Abs(_guide.Packets.PairEnergy);
    }

    /// <summary>Draws the random numbers that every move takes until the next call.</summary>
    [MethodImpl(Jit.Loop)]
    public void DrawNoise(ref RandomLanes<T> random)
    {
        random.Normals(_normals, _coordinates);
        *_logUniform = Elementary.Log(random.Uniform());
    }

    /// <summary>Evaluates Φ·exp(power·U) at the walker's positions, and stores the drift and the other values in the walker.</summary>
    [MethodImpl(Jit.Inline)]
    public void Evaluate(SoftWalker<T> walker, double power) =>
        _guide.At(walker.Positions, walker.Sign, power, walker.Drift, out *walker.Point);

    /// <summary>Makes one Metropolis move that samples the density ρ = |Φ·exp(power·U)|². It changes no weight.</summary>
    /// <remarks>
    /// With G for the probability density of a proposal by drift and diffusion, and ξ uniform in (0, 1], the move x → y is accepted if
    /// <code>ln ξ &lt; ln ρ(y) − ln ρ(x) + ln G(y → x) − ln G(x → y)</code>
    /// </remarks>
    /// <param name="walker">It must have been evaluated under the present guide and power, and stays so.</param>
    /// <param name="power">A power of 1 samples |Ψ|².</param>
    /// <param name="time">The proposal drifts and diffuses for this time.</param>
    /// <param name="isStuck">The lanes of this mask give up detailed balance, and only test against <see cref="LargestFall"/>.</param>
    /// <returns>The mask is set in the lanes that have moved.</returns>
    [MethodImpl(Jit.Loop)]
    public T Move(SoftWalker<T> walker, double power, double time, T isStuck = default)
    {
        T* positions = walker.Positions, drift = walker.Drift;

        // Forth is −ln G(x → y), and back is −ln G(y → x).
        T forth = LangevinMove<T, TSpace>.Propose(positions, drift, _normals, _proposal, _coordinates, time);
        _guide.At(_proposal, walker.Sign, power, _proposedDrift, out GuidePoint<T> proposed);
        T back = LangevinMove<T, TSpace>.Back(positions, _proposedDrift, _proposal, _coordinates, time);

        T logDensityRatio = proposed.LogDensity - walker.Point->LogDensity;
        T logProposalRatio = T.Select(isStuck, 0, forth - back);
        T threshold = T.Select(isStuck, -LargestFall, *_logUniform);
        T isAccepted = threshold < logDensityRatio + logProposalRatio;
        for (int at = 0; at < _coordinates; at++)
        {
            positions[at] = T.Select(isAccepted, _proposal[at], positions[at]);
            drift[at] = T.Select(isAccepted, _proposedDrift[at], drift[at]);
        }

        walker.Point->TakeWhere(isAccepted, proposed);
        return isAccepted;
    }

    /// <summary>Takes a walker one step back in τ, and returns ln of the factor by which its weight changes.</summary>
    /// <remarks>
    /// With x and x′ for the positions before and after the move, that logarithm is
    /// <code>ΔU − h·max(½[η(x) + η(x′)], floor)</code>
    /// η leaves out how U changes with τ. So ΔU adds that: it is U(x) of this step's guide, less U(x) of the step before.
    /// </remarks>
    /// <param name="walker">It holds the values of the guide of the step before.</param>
    /// <param name="guideIsNew">False says that those still hold, which saves one of the step's two evaluations.</param>
    /// <param name="isLast">The state at τ = 0 is Φ alone, so the step that reaches it also subtracts U(x′).</param>
    /// <param name="clipped">It gains what the floor has taken from the logarithm, which tells whether h is too long.</param>
    [MethodImpl(Jit.Loop)]
    public T StepBack(SoftWalker<T> walker, bool guideIsNew, bool isLast, ref T clipped)
    {
        GuidePoint<T>* point = walker.Point;
        T oldExponent = point->PairExponent;
        if (guideIsNew)
        {
            Evaluate(walker, power: 1);
        }

        T exponentChange = point->PairExponent - oldExponent;
        T residualBefore = point->Residual;
        T floor = Floor;

        // The stored residuals still include the guide's offset, the part of η's formula that no position changes, so each use subtracts
        // it. An age is a whole number, so the test against a half means "at least".
        T isOld = *walker.Age > StuckAge - 0.5;
        T isLow = residualBefore - _guide.Packets.Offset < StuckShareOfFloor * floor;
        T hasMoved = Move(walker, power: 1, _step, isStuck: isOld & isLow);
        *walker.Age = T.Select(hasMoved, 0, *walker.Age + 1);

        T residual = 0.5 * (residualBefore + point->Residual) - _guide.Packets.Offset;
        T isBelowFloor = residual < floor;
        T logFactor = T.MulSub(_step, T.Select(isBelowFloor, floor, residual), exponentChange);

        // At a node the shortfall has no bound, but a walker only grazes a node. So it counts no further than the floor is deep.
        T shortfall = (floor - residual) & isBelowFloor;
        T depth = -floor;
        clipped = T.MulAdd(_step, T.Select(shortfall < depth, shortfall, depth), clipped);
        return isLast ? logFactor - point->PairExponent : logFactor;
    }

    /// <summary>Σξ² of the normal numbers that were last drawn.</summary>
    [MethodImpl(Jit.Inline)]
    public T SquaredNoise()
    {
        T sum = default;
        for (int at = 0; at < _coordinates; at++)
        {
            sum = T.MulAdd(_normals[at], _normals[at], sum);
        }

        return sum;
    }

    /// <summary>Moves a walker under a guide that does not change, and returns the mean of E_L − E₀ before and after.</summary>
    /// <remarks>The local energy diverges at the nodes, so each of the two is clipped to ±½√(N/h), which recedes as h → 0.</remarks>
    /// <param name="walker">It has been evaluated, and stays so.</param>
    /// <param name="level">This is E₀.</param>
    /// <param name="hasMoved">The mask is set in the lanes that have moved.</param>
    [MethodImpl(Jit.Loop)]
    public T StepUnderAFixedGuide(SoftWalker<T> walker, double level, out T hasMoved)
    {
        T least = StuckShareOfFloor * _floorWithoutForce, zero = _guide.Packets.Offset + level;
        T before = walker.Point->Residual - zero;

        // This walk is long enough to meet every trap. So a walker that lies less low also counts as stuck, once it has gained as much
        // weight by standing still. Otherwise a run of 9 + 9 electrons may end as copies of one walker, 4 ħω too low.
        T age = *walker.Age;
        hasMoved = Move(walker, power: 1, _step, isStuck: (age > StuckAge - 0.5) & (age * before < StuckAge * least));
        *walker.Age = T.Select(hasMoved, 0, age + 1);
        return 0.5 * (Clipped(before, least) + Clipped(walker.Point->Residual - zero, least));
    }

    [MethodImpl(Jit.Inline)]
    private static T Clipped(T excess, T least) => T.Select(excess < least, least, T.Select(excess > -least, -least, excess));
}
