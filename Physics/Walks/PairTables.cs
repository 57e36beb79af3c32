using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>The pair factors of a walk, for unlike and for like fermions, at each range through which they grow.</summary>
internal sealed class PairTables(Hamiltonian measured, SoftWalk walk, double step)
{
    // With very short steps, neighbouring ones share a range.
    private const int MostRanges = 64;

    private readonly int _stepsOfARange = (int)Math.Max(1, Math.Ceiling(Math.Pow(walk.Range / walk.Growth, 2) / step / MostRanges));
    private readonly Dictionary<double, (PairTable Unlike, PairTable Like)> _byRange = [];

    /// <summary>Gives the tables for the step that ends this many steps after time 0. Equal ranges give the same objects.</summary>
    public (PairTable Unlike, PairTable Like) At(int steps)
    {
        double time = ((steps - 1) / _stepsOfARange + 0.5) * _stepsOfARange * step;
        double range = Math.Min(walk.Range, walk.Growth * Math.Sqrt(time));
        if (!_byRange.TryGetValue(range, out (PairTable, PairTable) tables))
        {
            _byRange[range] = tables = (new(measured, like: false, range), new(measured, like: true, range));
        }

        return tables;
    }
}

/// <summary>A <see cref="PairFactor"/> laid out for walkers, who look it up at their own distances.</summary>
internal sealed unsafe class PairTable : Workspace
{
    // For each node: u, its rise to the next node, u′, and its rise. The last node is R, where all four are 0.
    private readonly double* _nodes;

    public PairTable(Hamiltonian measured, bool like, double range)
    {
        Forces = [.. measured.Between(like).Where(force => !force.HasNoRange)];
        _nodes = New<double>(4 * (PairFactor.Cells + 1));
        if (range == 0 || measured.Between(like).Count == 0)
        {
            return;
        }

        var factor = new PairFactor(measured.Between(like), measured.Trap.Dimensions, like, range);
        (Range, Energy) = (range, factor.Energy);
        for (int node = 0; node < PairFactor.Cells; node++)
        {
            (_nodes[4 * node], _nodes[4 * node + 1]) = (factor.Exponents[node], factor.Exponents[node + 1] - factor.Exponents[node]);
            (_nodes[4 * node + 2], _nodes[4 * node + 3]) = (factor.Slopes[node], factor.Slopes[node + 1] - factor.Slopes[node]);
        }
    }

    /// <summary>Those that act beyond the range.</summary>
    public IForce[] Forces { get; }

    /// <summary>0 for no factor at all.</summary>
    public double Range { get; }

    /// <inheritdoc cref="PairFactor.Energy"/>
    public double Energy { get; }

    /// <summary>Writes u and u′ at these distances, by linear interpolation. Both are 0 beyond the range.</summary>
    [MethodImpl(Jit.Loop)]
    public void LookUp<T>(T* distances, int count, T* exponents, T* slopes)
        where T : unmanaged, ILanes<T>
    {
        T scale = PairFactor.Cells * PairFactor.Cells / Range, last = PairFactor.Cells;
        for (int at = 0; at < count; at++)
        {
            // A distance that is no number also goes to the last node.
            T place = T.Sqrt(scale * distances[at]);
            exponents[at] = T.Select(place < last, place, last);
        }

        if (typeof(T) == typeof(WideLanes))
        {
            InterpolateWide((Vector512<double>*)exponents, (Vector512<double>*)slopes, count);
            return;
        }

        double* nodes = _nodes, exponent = (double*)exponents, slope = (double*)slopes;
        for (int lane = 0; lane < count * T.Count; lane++)
        {
            int index = double.ConvertToIntegerNative<int>(exponent[lane]);
            double* node = nodes + 4 * index;
            double beyond = exponent[lane] - index;
            (exponent[lane], slope[lane]) = (node[0] + beyond * node[1], node[2] + beyond * node[3]);
        }
    }

    /// <summary>Gives the bits of the loop above, for eight lanes at a time. The exponents come in as places in the table.</summary>
    /// <remarks>Loading the eight nodes whole and transposing them is far faster than the processor's gather.</remarks>
    [MethodImpl(Jit.Loop)]
    private void InterpolateWide(Vector512<double>* exponents, Vector512<double>* slopes, int count)
    {
        // These choose the even or the odd 128-bit quarters of two vectors.
        const byte EvenQuarters = 0b10_00_10_00, OddQuarters = 0b11_01_11_01;

        // The slopes lend their memory to the nodes' offsets.
        for (int at = 0; at < count; at++)
        {
            slopes[at] = (Vector512.ConvertToInt64Native(exponents[at]) << 2).AsDouble();
        }

        double* nodes = _nodes;
        for (int at = 0; at < count; at++)
        {
            long* offsets = (long*)(slopes + at);
            Vector512<double> first = TwoNodes(nodes, offsets), second = TwoNodes(nodes, offsets + 1);
            Vector512<double> third = TwoNodes(nodes, offsets + 4), fourth = TwoNodes(nodes, offsets + 5);
            Vector512<double> lowValues = Avx512F.UnpackLow(first, second), highValues = Avx512F.UnpackLow(third, fourth);
            Vector512<double> lowRises = Avx512F.UnpackHigh(first, second), highRises = Avx512F.UnpackHigh(third, fourth);

            Vector512<double> beyond = exponents[at] - Vector512.Truncate(exponents[at]);
            exponents[at] = Avx512F.Shuffle4x128(lowValues, highValues, EvenQuarters)
                + beyond * Avx512F.Shuffle4x128(lowRises, highRises, EvenQuarters);
            slopes[at] = Avx512F.Shuffle4x128(lowValues, highValues, OddQuarters)
                + beyond * Avx512F.Shuffle4x128(lowRises, highRises, OddQuarters);
        }
    }

    // This gives the node of one lane, and that of the lane after the next.
    [MethodImpl(Jit.Inline)]
    private static Vector512<double> TwoNodes(double* nodes, long* offsets) =>
        Vector512.Create(Vector256.Load(nodes + offsets[0]), Vector256.Load(nodes + offsets[2]));
}
