using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>Turns weighted walkers that sample |Φ|² into ones that sample |Φ·exp U|², by annealed importance sampling.</summary>
/// <remarks>
/// Positions can be drawn exactly from the determinants Φ, but not from their product with the Jastrow factor exp U, and a single weight
/// exp 2U would often scatter too widely. So the factor is turned on in n stages, through the densities
/// <code>ρ_s = |Φ|² exp(2U·s/n),   s = 0 … n</code>
/// Stage s multiplies each weight by ρ_s/ρ_(s−1) = exp(2U/n), resamples if the weights have spread, and makes Metropolis moves under ρ_s
/// that part the copies. The product of the stages' mean weights estimates the mean of exp 2U over |Φ|². The population gathers that
/// product in its <see cref="WeightedWalkers{T}.LogWeight"/>. A walker's PairExponent is its U, which is a sum over pairs of fermions.
/// </remarks>
/// <param name="guide">The guide evaluates Φ and U.</param>
/// <param name="step">The step makes the moves.</param>
/// <param name="pairs">
/// The population has room for two walkers at each start, but only the first is annealed, and the caller copies it afterwards.
/// They come in groups, with one in each lane of the SIMD vector T.
/// </param>
/// <param name="stages">This is n.</param>
/// <param name="moves">Each stage makes this many. With none the positions stay as drawn, and only their weights change.</param>
internal sealed unsafe class Annealing<T, TSpace>(
    SoftGuide<T, TSpace> guide, SoftStep<T, TSpace> step, WeightedWalkers<T> pairs, int stages, int moves)
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    private int _stage;

    public bool IsFinished => _stage >= stages;

    /// <summary>Begins at s = 0. The walkers must hold their positions, drawn from |Φ|², with weights of 1.</summary>
    /// <remarks>Where Φ is made even or odd under a swap of two species, they must also hold the sign that says which.</remarks>
    public void Start()
    {
        _stage = 0;
        for (int group = 0; group < pairs.Groups; group++)
        {
            step.Evaluate(FirstWalker(group), power: 0);
        }
    }

    /// <summary>Goes through the next stage.</summary>
    /// <param name="random">This stream serves the resampling.</param>
    /// <param name="noise">Each group has a generator for its moves.</param>
    [MethodImpl(Jit.Loop)]
    public void Advance(ref RandomStream random, RandomLanes<T>* noise)
    {
        _stage++;
        for (int group = 0; group < pairs.Groups; group++)
        {
            pairs.Reweight(group, 2.0 / stages * FirstWalker(group).Point->PairExponent);
        }

        pairs.Normalise(ref random, mayResample: moves > 0);
        if (moves == 0)
        {
            return;
        }

        double power = (double)_stage / stages, time = MoveTime();
        for (int group = 0; group < pairs.Groups; group++)
        {
            SoftWalker<T> walker = FirstWalker(group);
            step.Evaluate(walker, power);
            for (int move = 0; move < moves; move++)
            {
                step.DrawNoise(ref noise[group]);
                step.Move(walker, power, time);
            }
        }
    }

    // This is about the longest Langevin step that is mostly accepted. It scales with the variance 1/(2 Re α) of Φ's Gaussian packets,
    // for which the first one's narrowest axis stands, and with the inverse cube root of the number of coordinates.
    private double MoveTime()
    {
        InlineArray3<Complex> alphas = guide.Packets.Table[0].Alpha;
        return 0.25 / Math.Max(alphas[0].Real, Math.Max(alphas[1].Real, alphas[2].Real)) / Math.Cbrt(guide.Coordinates);
    }

    [MethodImpl(Jit.Inline)]
    private SoftWalker<T> FirstWalker(int group) => new SoftWalkerPair<T>(pairs.Group(group), guide.Coordinates).Walker(0);
}
