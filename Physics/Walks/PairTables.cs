using System.Runtime.CompilerServices;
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

        double* nodes = _nodes, exponent = (double*)exponents, slope = (double*)slopes;
        for (int lane = 0; lane < count * T.Count; lane++)
        {
            int index = double.ConvertToIntegerNative<int>(exponent[lane]);
            double* node = nodes + 4 * index;
            double beyond = exponent[lane] - index;
            (exponent[lane], slope[lane]) = (node[0] + beyond * node[1], node[2] + beyond * node[3]);
        }
    }
}
