using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>The pairs of walkers of one walk as data: their numbers, their weights, and the start that each descends from.</summary>
/// <remarks>A group is one pair in each lane. Sums go pair by pair, so that the vectors' width leaves no trace.</remarks>
internal sealed unsafe class WalkerPairs<T> : Workspace
    where T : unmanaged, ILanes<T>
{
    private const double FewestEffective = 0.7;

    private readonly int _stride;
    private T* _numbers;
    private T* _spare;
    private int[] _spareOrigins;

    /// <param name="pairs">A multiple of the lanes.</param>
    /// <param name="stride">The numbers of one pair.</param>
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

    /// <summary>With a mean of 1 after <see cref="Normalise"/>.</summary>
    public double* Weights { get; }

    public int[] Origins { get; private set; }

    /// <summary>The sum of ln of the mean weight, over all calls of <see cref="Normalise"/>.</summary>
    public double LogWeight { get; private set; }

    [MethodImpl(Jit.Inline)]
    public T* Group(int group) => _numbers + group * _stride;

    /// <summary>One pair's first number. The others follow at distances of the lanes' count.</summary>
    [MethodImpl(Jit.Inline)]
    public double* Lane(int pair) => Lane(_numbers, pair);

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
                Lane(pair)[at * T.Count] = position[at];
            }
        }

        MarkOrigins();
    }

    /// <summary>Makes each pair its own origin.</summary>
    public void MarkOrigins()
    {
        for (int pair = 0; pair < Pairs; pair++)
        {
            Origins[pair] = pair;
        }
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

    [MethodImpl(Jit.Inline)]
    private double* Lane(T* numbers, int pair) => (double*)(numbers + pair / T.Count * _stride) + pair % T.Count;

    // Systematic resampling: a comb with one random offset, laid over the summed weights.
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
