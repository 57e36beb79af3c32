using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>What the soft guide is at one walker in each lane.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct GuidePoint<T>
{
    /// <summary>ln |Φ exp U|², up to a constant.</summary>
    public T LogDensity;

    /// <summary>ε, without the guide's offset.</summary>
    public T Residual;

    /// <summary>U, the sum of u over all pairs.</summary>
    public T Exponent;
}

/// <summary>The guide Φ·exp U: the determinants, perhaps with their spins swapped, times a <see cref="PairTable"/> for each pair.</summary>
/// <remarks>
/// The drift gains ∇U, and in the residual V(x) gives way to
/// <code>Σ_{r ≥ R} V(r) + Σ_{r &lt; R} [μ + u′² + (D − d) u′/r] − ∇U·(½∇U + ∇ ln|Φ|)</code>
/// which has no singularity, and needs nothing more for a contact force.
/// </remarks>
internal sealed unsafe class SoftGuide<T, TSpace> : Workspace
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    // A squared distance at which no force acts.
    private const double Far = 1e200;

    // Unlike, then like: the first coordinate of both fermions of each pair.
    private readonly (int First, int Second)[][] _pairs;
    private readonly T* _gradient;
    private readonly T* _squares;
    private readonly T* _distances;
    private readonly T* _exponents;
    private readonly T* _slopes;

    public SoftGuide(FermionSystem system, Guide guide, bool swaps)
    {
        (Coordinates, Packets) = (system.Fermions * TSpace.Dimensions, guide);
        Swapped = swaps ? new(guide) : null;
        Unswapped = swaps ? null : new(guide);
        int[] unlikeBefore = system.EarlierSpeciesFermions();
        _pairs =
        [
            .. from like in (bool[])[false, true]
               select (from i in Enumerable.Range(0, system.Fermions)
                       from j in Enumerable.Range(0, i)
                       where j >= unlikeBefore[i] == like
                       select (i * TSpace.Dimensions, j * TSpace.Dimensions)).ToArray(),
        ];
        int most = _pairs.Max(pairs => pairs.Length);
        _gradient = New<T>(Coordinates);
        _squares = New<T>(most);
        _distances = New<T>(most);
        _exponents = New<T>(most);
        _slopes = New<T>(most);
    }

    public int Coordinates { get; }

    public Guide Packets { get; }

    /// <summary>Exactly one of this and <see cref="Unswapped"/> is null.</summary>
    public SwappedGuideValues<T, TSpace>? Swapped { get; }

    public GuideValues<T, TSpace>? Unswapped { get; }

    /// <summary>The present pair factors: of unlike fermions, then of like ones.</summary>
    public PairTable[] Tables { get; set; } = [];

    /// <summary>Writes the drift of Φ·exp(power·U). The residual holds for a power of 1.</summary>
    [MethodImpl(Jit.Loop)]
    public void At(T* positions, T* sign, double power, T* drift, out GuidePoint<T> point)
    {
        point = default;
        if (Swapped is { } swapped)
        {
            swapped.At(positions, *sign, drift, out point.LogDensity, out point.Residual);
        }
        else
        {
            Unswapped!.At(positions, drift, out point.LogDensity, out point.Residual);
        }

        for (int kind = 0; kind < 2; kind++)
        {
            AddPairs(positions, _pairs[kind], Tables[kind], extraDimensions: 2 * kind, ref point);
        }

        T loss = default;
        for (int at = 0; at < Coordinates; at++)
        {
            T slope = _gradient[at];
            loss = T.MulAdd(slope, T.MulAdd(0.5, slope, drift[at]), loss);
            (drift[at], _gradient[at]) = (T.MulAdd(power, slope, drift[at]), default);
        }

        point.Residual -= loss;
        point.LogDensity = T.MulAdd(2 * power, point.Exponent, point.LogDensity);
    }

    [MethodImpl(Jit.Loop)]
    private void AddPairs(T* x, (int First, int Second)[] pairs, PairTable table, int extraDimensions, ref GuidePoint<T> point)
    {
        if (table.Range == 0 && table.Forces.Length == 0)
        {
            return;
        }

        T squaredRange = table.Range * table.Range;
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            T squared = default;
            for (int axis = 0; axis < TSpace.Dimensions; axis++)
            {
                T difference = x[pairs[pair].First + axis] - x[pairs[pair].Second + axis];
                squared = T.MulAdd(difference, difference, squared);
            }

            (_distances[pair], _squares[pair]) = (T.Sqrt(squared), T.Select(squared < squaredRange, Far, squared));
        }

        foreach (IForce force in table.Forces)
        {
            point.Residual += force.Potential(new ReadOnlySpan<T>(_squares, pairs.Length));
        }

        if (table.Range > 0)
        {
            table.LookUp(_distances, pairs.Length, _exponents, _slopes);
            AddFactors(x, pairs, table.Energy, extraDimensions, ref point);
        }
    }

    [MethodImpl(Jit.Loop)]
    private void AddFactors(T* x, (int First, int Second)[] pairs, double pairEnergy, double extraDimensions, ref GuidePoint<T> point)
    {
        T exponent = default, residual = default, energy = pairEnergy, extra = extraDimensions, within = 0.5 * Far;
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            (int first, int second) = pairs[pair];
            T slope = _slopes[pair], slopePerDistance = slope / _distances[pair];
            exponent += _exponents[pair];
            residual += T.MulAdd(extra, slopePerDistance, T.MulAdd(slope, slope, energy & (_squares[pair] > within)));
            for (int axis = 0; axis < TSpace.Dimensions; axis++)
            {
                T push = slopePerDistance * (x[first + axis] - x[second + axis]);
                _gradient[first + axis] += push;
                _gradient[second + axis] -= push;
            }
        }

        point.Exponent += exponent;
        point.Residual += residual;
    }
}
