using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>Stores, weighs and resamples the fixed population of a random walk, whose members are pairs of walkers.</summary>
/// <remarks>
/// The walk needs the square of a mean weight, which the product of two independent walkers' weights estimates without bias. This class
/// moves a pair as a whole and knows only its first walker's positions; its owner fills in and reads the rest.
/// A pair has a weight, an origin (the start that it descends from), and a run of numbers that begins with its first walker's positions.
/// A group is one pair in each lane of the SIMD vector T. Sums go pair by pair, so that the vectors' width leaves no trace.
/// </remarks>
internal sealed unsafe class WalkerPairs<T> : Workspace
    where T : unmanaged, ILanes<T>
{
    // The pairs are resampled when their effective number, (Σw)²/Σw², falls below this share of them.
    private const double FewestEffective = 0.7;

    // This bound keeps a walker that has met an underflow from overflowing the weights.
    private const double LargestLogFactor = 100;

    private readonly int _stride;
    private T* _numbers;
    private T* _spare;
    private int[] _spareOrigins;

    /// <param name="pairs">Their count is a multiple of the lanes.</param>
    /// <param name="stride">One pair has this many numbers.</param>
    public WalkerPairs(int pairs, int stride)
    {
        (Pairs, _stride) = (pairs, stride);
        _numbers = New<T>(stride * Groups);
        _spare = New<T>(stride * Groups);
        Weights = New<double>(pairs);
        (Origins, _spareOrigins) = (new int[pairs], new int[pairs]);
    }

    public int Pairs { get; }

    public int Groups => Pairs / T.Count;

    /// <summary>The weights have a mean of 1 after <see cref="Normalise"/>.</summary>
    public double* Weights { get; }

    public int[] Origins { get; private set; }

    /// <summary>This sums ln of the mean weight over all calls of <see cref="Normalise"/>.</summary>
    /// <remarks>It is −∞ once no pair has any weight. That is a result, not a failure: the walk then counts with the weight 0.</remarks>
    public double LogWeight { get; private set; }

    [MethodImpl(Jit.Inline)]
    public T* Group(int group) => _numbers + group * _stride;

    /// <summary>Puts each pair's first walker at a position, with a weight of 1.</summary>
    public void Start(Configurations positions)
    {
        LogWeight = 0;
        for (int pair = 0; pair < Pairs; pair++)
        {
            Weights[pair] = 1;
            Span<double> position = positions[pair];
            for (int at = 0; at < position.Length; at++)
            {
                Lane(_numbers, pair)[at * T.Count] = position[at];
            }
        }

        MarkOrigins();
    }

    /// <summary>Writes the positions of each pair's first walker.</summary>
    public void CopyPositionsTo(Configurations positions)
    {
        for (int pair = 0; pair < Pairs; pair++)
        {
            Span<double> position = positions[pair];
            for (int at = 0; at < position.Length; at++)
            {
                position[at] = Lane(_numbers, pair)[at * T.Count];
            }
        }
    }

    /// <summary>Makes each pair its own origin.</summary>
    public void MarkOrigins()
    {
        for (int pair = 0; pair < Pairs; pair++)
        {
            Origins[pair] = pair;
        }
    }

    /// <summary>Multiplies a group's weights by exp(logFactor).</summary>
    [MethodImpl(Jit.Loop)]
    public void Reweight(int group, T logFactor)
    {
        T factor = Elementary.Exp(T.Select(logFactor > LargestLogFactor, LargestLogFactor, logFactor));

        // Where a determinant has underflowed the factor is no number, and the mask leaves that pair no weight.
        ((T*)Weights)[group] *= factor & (factor > default(T));
    }

    /// <summary>Gives Σ w·value / Σ w of one finite value for each pair, or 0 if no pair has any weight.</summary>
    [MethodImpl(Jit.Loop)]
    public double WeightedMean(double* values)
    {
        double weights = 0, sum = 0;
        for (int pair = 0; pair < Pairs; pair++)
        {
            weights += Weights[pair];
            sum += Weights[pair] * values[pair];
        }

        return weights > 0 ? sum / weights : 0;
    }

    /// <summary>Scales the weights to a mean of 1, and resamples if they have spread.</summary>
    [MethodImpl(Jit.Loop)]
    public void Normalise(ref RandomStream random, bool mayResample = true)
    {
        double sum = 0, squares = 0;
        for (int pair = 0; pair < Pairs; pair++)
        {
            sum += Weights[pair];
            squares += Weights[pair] * Weights[pair];
        }

        LogWeight += Math.Log(sum / Pairs);
        for (int group = 0; group < Groups; group++)
        {
            ((T*)Weights)[group] *= sum > 0 ? Pairs / sum : 0;
        }

        if (mayResample && sum * sum < FewestEffective * Pairs * squares)
        {
            Resample(random.Uniform());
        }
    }

    /// <summary>Gives each starting position its descendants' weight, scaled to a mean of <paramref name="mean"/>.</summary>
    public void Weigh(Configurations positions, double mean)
    {
        Array.Clear(positions.Weights);
        for (int pair = 0; pair < Pairs; pair++)
        {
            positions.Weights[Origins[pair]] += mean * Weights[pair];
        }
    }

    // Finds one pair's first number. The others follow at distances of the lanes' count.
    [MethodImpl(Jit.Inline)]
    private double* Lane(T* numbers, int pair) => (double*)(numbers + pair / T.Count * _stride) + pair % T.Count;

    // Systematic resampling lays a comb with one random offset over the summed weights.
    [MethodImpl(Jit.Loop)]
    private void Resample(double offset)
    {
        double edge = Weights[0];
        for (int pair = 0, parent = 0; pair < Pairs; pair++)
        {
            while (pair + offset > edge && parent < Pairs - 1)
            {
                edge += Weights[++parent];
            }

            _spareOrigins[pair] = Origins[parent];
            double* from = Lane(_numbers, parent), to = Lane(_spare, pair);
            for (int at = 0; at < _stride * T.Count; at += T.Count)
            {
                to[at] = from[at];
            }
        }

        new Span<double>(Weights, Pairs).Fill(1);
        (Origins, _spareOrigins) = (_spareOrigins, Origins);
        T* old = _numbers;
        _numbers = _spare;
        _spare = old;
    }
}
