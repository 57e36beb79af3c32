using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>Stores, weighs and resamples the fixed population of a random walk. Its members are walkers, or pairs of them.</summary>
/// <remarks>
/// A thermal walk needs the square of a mean weight, which the product of two independent walkers' weights estimates without bias. This
/// class moves a member as a whole and knows only its first walker's positions; its owner fills in and reads the rest.
/// A member has a weight, an origin (the start that it descends from), and a run of numbers that begins with those positions.
/// A group is one member in each lane of the SIMD vector T. Sums go member by member, so that the vectors' width leaves no trace.
/// </remarks>
internal sealed unsafe class WeightedWalkers<T> : Workspace
    where T : unmanaged, ILanes<T>
{
    // This bound keeps a walker that has met an underflow from overflowing the weights.
    private const double LargestLogFactor = 100;

    private readonly int _stride;
    private readonly double _fewestEffective;
    private T* _numbers;
    private T* _spare;
    private int[] _spareOrigins;

    /// <param name="count">That of the members is a multiple of the lanes.</param>
    /// <param name="stride">One member has this many numbers.</param>
    /// <param name="fewestEffective">They are resampled when their effective number, (Σw)²/Σw², falls below this share of them.</param>
    public WeightedWalkers(int count, int stride, double fewestEffective = 0.7)
    {
        (Count, _stride, _fewestEffective) = (count, stride, fewestEffective);
        _numbers = New<T>(stride * Groups);
        _spare = New<T>(stride * Groups);
        Weights = New<double>(count);
        (Origins, _spareOrigins) = (new int[count], new int[count]);
    }

    public int Count { get; }

    public int Groups => Count / T.Count;

    /// <summary>The weights have a mean of 1 after <see cref="Normalise"/>.</summary>
    public double* Weights { get; }

    public int[] Origins { get; private set; }

    /// <summary>This sums ln of the mean weight over all calls of <see cref="Normalise"/>.</summary>
    /// <remarks>It is −∞ once no member has any weight. That is a result, not a failure: the walk then counts with the weight 0.</remarks>
    public double LogWeight { get; private set; }

    [MethodImpl(Jit.Inline)]
    public T* Group(int group) => _numbers + group * _stride;

    /// <summary>Puts each member's first walker at a position, with a weight of 1.</summary>
    public void Start(Configurations positions)
    {
        LogWeight = 0;
        for (int member = 0; member < Count; member++)
        {
            Weights[member] = 1;
            Span<double> position = positions[member];
            for (int at = 0; at < position.Length; at++)
            {
                Lane(_numbers, member)[at * T.Count] = position[at];
            }
        }

        MarkOrigins();
    }

    /// <summary>Writes the positions of each member's first walker.</summary>
    public void CopyPositionsTo(Configurations positions)
    {
        for (int member = 0; member < Count; member++)
        {
            Span<double> position = positions[member];
            for (int at = 0; at < position.Length; at++)
            {
                position[at] = Lane(_numbers, member)[at * T.Count];
            }
        }
    }

    /// <summary>Makes each member its own origin.</summary>
    public void MarkOrigins()
    {
        for (int member = 0; member < Count; member++)
        {
            Origins[member] = member;
        }
    }

    /// <summary>Multiplies a group's weights by exp(logFactor).</summary>
    [MethodImpl(Jit.Loop)]
    public void Reweight(int group, T logFactor)
    {
        T factor = Elementary.Exp(T.Select(logFactor > LargestLogFactor, LargestLogFactor, logFactor));

        // Where a determinant has underflowed the factor is no number, and the mask leaves that member no weight.
        ((T*)Weights)[group] *= factor & (factor > default(T));
    }

    /// <summary>Gives Σ w·value / Σ w of one finite value for each member, or 0 if no member has any weight.</summary>
    [MethodImpl(Jit.Loop)]
    public double WeightedMean(double* values)
    {
        double weights = 0, sum = 0;
        for (int member = 0; member < Count; member++)
        {
            weights += Weights[member];
            sum += Weights[member] * values[member];
        }

        return weights > 0 ? sum / weights : 0;
    }

    /// <summary>Scales the weights to a mean of 1, and resamples if they have spread.</summary>
    [MethodImpl(Jit.Loop)]
    public void Normalise(ref RandomStream random, bool mayResample = true)
    {
        (double sum, double squares) = SumWeights();
        LogWeight += Math.Log(sum / Count);
        T scale = sum > 0 ? Count / sum : 0;
        for (T* weights = (T*)Weights, end = weights + Groups; weights < end; weights++)
        {
            *weights *= scale;
        }

        if (mayResample && sum * sum < _fewestEffective * Count * squares)
        {
            Resample(random.Uniform());
        }
    }

    /// <summary>Gives each starting position its descendants' weight, scaled to a mean of <paramref name="mean"/>.</summary>
    public void Weigh(Configurations positions, double mean)
    {
        Array.Clear(positions.Weights);
        for (int member = 0; member < Count; member++)
        {
            positions.Weights[Origins[member]] += mean * Weights[member];
        }
    }

    /// <summary>Stores each member's weight, its origin, and those of its numbers that its owner cannot compute anew.</summary>
    public void Write(BinaryWriter writer, int[] stored)
    {
        for (int member = 0; member < Count; member++)
        {
            writer.Write(Weights[member]);
            writer.Write(Origins[member]);
            foreach (int at in stored)
            {
                writer.Write(Lane(_numbers, member)[at * T.Count]);
            }
        }
    }

    /// <exception cref="FormatException">An origin is no member.</exception>
    public void Read(BinaryReader reader, int[] stored)
    {
        for (int member = 0; member < Count; member++)
        {
            Weights[member] = reader.ReadDouble();
            Origins[member] = reader.ReadInt32() is >= 0 and int origin && origin < Count ? origin : throw new FormatException();
            foreach (int at in stored)
            {
                Lane(_numbers, member)[at * T.Count] = reader.ReadDouble();
            }
        }
    }

    // This loop stands alone, since a sum that outlives a call would be kept in memory.
    [MethodImpl(Jit.Loop)]
    private (double Sum, double Squares) SumWeights()
    {
        double sum = 0, squares = 0;
        foreach (double weight in new ReadOnlySpan<double>(Weights, Count))
        {
            sum += weight;
            squares += weight * weight;
        }

        return (sum, squares);
    }

    // Finds one member's first number. The others follow at distances of the lanes' count.
    [MethodImpl(Jit.Inline)]
    private double* Lane(T* numbers, int member) => (double*)(numbers + member / T.Count * _stride) + member % T.Count;

    // Systematic resampling lays a comb with one random offset over the summed weights.
    [MethodImpl(Jit.Loop)]
    private void Resample(double offset)
    {
        double edge = Weights[0];
        for (int member = 0, parent = 0; member < Count; member++)
        {
            while (member + offset > edge && parent < Count - 1)
            {
                edge += Weights[++parent];
            }

            _spareOrigins[member] = Origins[parent];
            double* from = Lane(_numbers, parent), to = Lane(_spare, member);
            for (int at = 0; at < _stride * T.Count; at += T.Count)
            {
                to[at] = from[at];
            }
        }

        new Span<double>(Weights, Count).Fill(1);
        (Origins, _spareOrigins) = (_spareOrigins, Origins);
        T* old = _numbers;
        _numbers = _spare;
        _spare = old;
    }
}
