using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Integration;

/// <summary>An integrator's own steps, interpolated to any time between them. For flows whose linear part L is real.</summary>
/// <remarks>The interpolation is cubic in e^(−Lt) y, so it is exact for the free motion however long the steps.</remarks>
/// <param name="flow">Whose steps these are.</param>
/// <param name="resolution">Of steps that are closer than this, only the last is kept. That bounds the memory.</param>
internal sealed class Trajectory(IFlow flow, double resolution) : Workspace
{
    private readonly double[] _freeRates = [.. flow.FreeRates.Select(rate => rate.Real)];
    private readonly List<Node> _nodes = [];
    private int _count;

    public void Clear() => _count = 0;

    /// <summary>Whether it holds the motion from time 0 up to just this time.</summary>
    public bool EndsAt(double time) => _count > 0 && _nodes[0].Time == 0 && _nodes[_count - 1].Time == time;

    /// <summary>The last step, to go on from.</summary>
    public (double Time, ComplexRow State, Vector128<double> Integrals) Last =>
        (_nodes[_count - 1].Time, _nodes[_count - 1].State, _nodes[_count - 1].Integrals);

    /// <summary>The time of the last step up to this time.</summary>
    public double StepBefore(double time) => Around(time).Before.Time;

    public void Add(double time, ComplexRow state, ComplexRow rate, Vector128<double> integrals, Vector128<double> integrands)
    {
        if (_count > 1 && _nodes[_count - 1].Time - _nodes[_count - 2].Time < resolution)
        {
            _count--;
        }

        if (_count == _nodes.Count)
        {
            _nodes.Add(new Node(NewRow(_freeRates.Length), NewRow(_freeRates.Length)));
        }

        Node node = _nodes[_count++];
        (node.Time, node.Integrals, node.Integrands) = (time, integrals, integrands);
        state.CopyTo(node.State, _freeRates.Length);
        rate.CopyTo(node.Rate, _freeRates.Length);
    }

    /// <summary>The flow's integrals from time 0 on.</summary>
    public Vector128<double> IntegralsAt(double time)
    {
        (Node before, Node after) = Around(time);
        var hermite = new Hermite(time - before.Time, after.Time - before.Time);
        return before.Integrals + hermite.After * (after.Integrals - before.Integrals)
            + hermite.RateBefore * before.Integrands + hermite.RateAfter * after.Integrands;
    }

    /// <summary>Writes the interpolated y, and its own dy/dt − Ly.</summary>
    [MethodImpl(Jit.Loop)]
    public void StateAt(double time, ComplexRow state, ComplexRow rate)
    {
        (Node before, Node after) = Around(time);
        var hermite = new Hermite(time - before.Time, after.Time - before.Time);
        double forth = 0, back = 0;
        for (int v = 0; v < _freeRates.Length; v++)
        {
            if (v == 0 || _freeRates[v] != _freeRates[v - 1])
            {
                (forth, back) = (Math.Exp(_freeRates[v] * (time - before.Time)), Math.Exp(_freeRates[v] * (time - after.Time)));
            }

            ComplexVector start = forth * before.State[v], change = back * after.State[v] - start;
            ComplexVector first = forth * before.Rate[v], last = back * after.Rate[v];
            state[v] = start + hermite.After * change + hermite.RateBefore * first + hermite.RateAfter * last;
            rate[v] = hermite.AfterSlope * change + hermite.RateBeforeSlope * first + hermite.RateAfterSlope * last;
        }
    }

    private (Node Before, Node After) Around(double time)
    {
        int low = 0, high = _count - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = _nodes[middle].Time <= time ? (middle, high) : (low, middle);
        }

        return (_nodes[low], _nodes[high]);
    }

    private sealed class Node(ComplexRow state, ComplexRow rate)
    {
        public readonly ComplexRow State = state, Rate = rate;
        public double Time;
        public Vector128<double> Integrals, Integrands;
    }

    /// <summary>The weights of the change over a step and of the rates at its ends, with their derivatives.</summary>
    private readonly struct Hermite(double elapsed, double step)
    {
        private readonly double _x = elapsed / step;

        public double After => _x * _x * (3 - 2 * _x);

        public double RateBefore => step * _x * (1 - _x) * (1 - _x);

        public double RateAfter => step * _x * _x * (_x - 1);

        public double AfterSlope => 6 * _x * (1 - _x) / step;

        public double RateBeforeSlope => (1 - _x) * (1 - 3 * _x);

        public double RateAfterSlope => _x * (3 * _x - 2);
    }
}
