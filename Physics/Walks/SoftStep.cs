using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>Langevin steps with a Metropolis test under the soft guide, for one walker in each lane.</summary>
/// <remarks>
/// A step takes the random numbers of the last <see cref="Shake"/>, so that a twin can take the same ones.
/// A walker is its coordinates, the sign of its swap, the guide's <see cref="GuidePoint{T}"/> there, its drift, and its age:
/// the moves that it has been refused in a row.
/// </remarks>
internal sealed unsafe class SoftStep<T, TSpace> : Workspace
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    // A walker that is stuck where the residual is low would multiply until it is the whole population. So from this age on, and below
    // this share of the floor, it takes any move that does not lower ln of its density by more than this.
    private const double OldAge = 2, ShareOfFloor = 0.25, LargestFall = 2;

    private readonly SoftGuide<T, TSpace> _guide;
    private readonly int _coordinates;
    private readonly double _step;
    private readonly double _lowestResidual;
    private readonly T* _normals;
    private readonly T* _logChance;
    private readonly T* _proposal;
    private readonly T* _proposedDrift;

    public SoftStep(SoftGuide<T, TSpace> guide, double step)
    {
        (_guide, _coordinates, _step) = (guide, guide.Coordinates, step);
        _lowestResidual = -2 * Math.Sqrt(_coordinates / TSpace.Dimensions / step);
        _normals = New<T>(_coordinates + 1);
        _logChance = New<T>(1);
        _proposal = New<T>(_coordinates);
        _proposedDrift = New<T>(_coordinates);
    }

    /// <summary>The numbers of one walker.</summary>
    public int Stride => 2 * _coordinates + 5;

    [MethodImpl(Jit.Loop)]
    public void Shake(ref RandomLanes<T> random)
    {
        random.Normals(_normals, _coordinates);
        *_logChance = Elementary.Log(random.Uniform());
    }

    [MethodImpl(Jit.Inline)]
    public T* SignOf(T* walker) => walker + _coordinates;

    [MethodImpl(Jit.Inline)]
    public GuidePoint<T>* PointOf(T* walker) => (GuidePoint<T>*)(walker + _coordinates + 1);

    [MethodImpl(Jit.Inline)]
    public T* AgeOf(T* walker) => walker + 2 * _coordinates + 4;

    /// <summary>Evaluates the guide Φ exp(power·U) at the walker.</summary>
    [MethodImpl(Jit.Inline)]
    public void Place(T* walker, double power) => _guide.At(walker, SignOf(walker), power, DriftOf(walker), out *PointOf(walker));

    /// <summary>Moves a walker that was placed under the present guide and power, so that it keeps that density.</summary>
    /// <returns>The lanes that have moved.</returns>
    [MethodImpl(Jit.Loop)]
    public T Move(T* walker, double power, double time, T stuck = default)
    {
        T* drift = DriftOf(walker);
        GuidePoint<T>* point = PointOf(walker);
        T forth = LangevinMove<T, TSpace>.Propose(walker, drift, _normals, _proposal, _coordinates, time);
        _guide.At(_proposal, SignOf(walker), power, _proposedDrift, out GuidePoint<T> proposed);
        T back = LangevinMove<T, TSpace>.Back(walker, _proposedDrift, _proposal, _coordinates, time);
        T rise = proposed.LogDensity - point->LogDensity,
        accepted = T.Select(stuck, -LargestFall, *_logChance) < rise + T.Select(stuck, 0, forth - back);
        for (int at = 0; at < _coordinates; at++)
        {
            walker[at] = T.Select(accepted, _proposal[at], walker[at]);
            drift[at] = T.Select(accepted, _proposedDrift[at], drift[at]);
        }

        point->LogDensity = T.Select(accepted, proposed.LogDensity, point->LogDensity);
        point->Residual = T.Select(accepted, proposed.Residual, point->Residual);
        point->PairExponent = T.Select(accepted, proposed.PairExponent, point->PairExponent);
        return accepted;
    }

    /// <summary>Takes a walker one step back, and returns ln of its factor: −hε, and what a new table has changed of U.</summary>
    /// <param name="walker">Holds the guide of the step before.</param>
    /// <param name="guideIsNew">False where that guide still holds, which saves one of the step's two evaluations.</param>
    /// <param name="isLast">The state at time 0 has no pair factor, so the last step also takes U away.</param>
    /// <param name="clipped">Gains what the floor under the residual has taken from that logarithm.</param>
    [MethodImpl(Jit.Loop)]
    public T Back(T* walker, bool guideIsNew, bool isLast, ref T clipped)
    {
        ref GuidePoint<T> point = ref *PointOf(walker);
        T earlier = point.PairExponent;
        if (guideIsNew)
        {
            Place(walker, power: 1);
        }

        // The residual diverges at nodes, and is bounded from below.
        Guide packets = _guide.Packets;
        (T change, T before, T lowest) = (point.PairExponent - earlier, point.Residual, _lowestResidual - 0.25 * Math.Abs(packets.PairEnergy));
        T stuck = (*AgeOf(walker) > OldAge - 0.5) & (before - packets.Offset < ShareOfFloor * lowest);
        *AgeOf(walker) = T.Select(Move(walker, power: 1, _step, stuck), 0, *AgeOf(walker) + 1);
        T residual = 0.5 * (before + point.Residual) - packets.Offset;
        T lift = (lowest - residual) & (residual < lowest),
        logFactor = T.MulSub(_step, T.Select(residual < lowest, lowest, residual), change);

        // At a node the lift has no bound, but a walker only grazes it. So it counts no further than the floor is deep.
        clipped = T.MulAdd(_step, T.Select(lift < -lowest, lift, -lowest), clipped);
        return isLast ? logFactor - point.PairExponent : logFactor;
    }

    [MethodImpl(Jit.Inline)]
    private T* DriftOf(T* walker) => walker + _coordinates + 4;
}
