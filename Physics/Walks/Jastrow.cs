using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>
/// How strongly a step is guided by the <see cref="Jastrow{T, TSpace}"/> factor, from 0 to 1, and how the step before was.
/// </summary>
internal readonly record struct JastrowShare(double Now, double Before)
{
    private const double RampTime = 0.35;

    /// <summary>It rises from 0 at the walk's start and is 0 again at its end, so that R keeps its meaning.</summary>
    public static JastrowShare At(int stepsLeft, int steps, double step)
    {
        double Share(int left) => Math.Clamp(Math.Min(steps + 1 - left, left - 1) * step / RampTime, 0, 1);
        return new(Share(stepsLeft), Share(stepsLeft + 1));
    }
}

/// <summary>
/// A factor e^J on the guide, whose cusp cancels the 1/r between unlike fermions. It lowers the noise and leaves R as it is.
/// </summary>
/// <remarks>
/// J sums u(r) = −(a r_c/3)(1 − r/r_c)³ over the pairs closer than r_c, with a = λ/(d − 1). The drift gains ∇J, and the residual
/// loses ½∇²J + ∇J·(∇ ln|D| + ½∇J). The range is short because the determinant has already answered the force's long range.
/// </remarks>
internal sealed unsafe class Jastrow<T, TSpace> : Workspace
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    private const double LongestRange = 1.6;

    private readonly double _cusp;
    private readonly double _range;
    private readonly int[] _unlikeBefore;
    private readonly T* _gradient;

    public Jastrow(FermionSystem system, Hamiltonian hamiltonian)
    {
        double singularity = hamiltonian.UnlikeForces.Sum(force => force.Singularity);
        _cusp = system.Species.Count > 1 ? singularity / Math.Max(1, TSpace.Dimensions - 1) : 0;

        // No pair changes the guide by more than a factor e.
        _range = Math.Min(LongestRange, 3 / Math.Abs(_cusp));
        _unlikeBefore = system.EarlierSpeciesFermions();
        _gradient = New<T>(system.Fermions * TSpace.Dimensions);
    }

    public bool Acts => _cusp != 0;

    /// <summary>Adds a share of the factor to the guide's values at these positions, and returns the whole J.</summary>
    [MethodImpl(Jit.Loop)]
    public T AddTo(T* x, double share, T* drift, ref T logDensity, ref T residual)
    {
        T exponent = SumPairs(x, out T halfLaplacian), loss = share * halfLaplacian;
        for (int at = 0; at < _unlikeBefore.Length * TSpace.Dimensions; at++)
        {
            T slope = share * _gradient[at];
            loss = T.MulAdd(slope, T.MulAdd(0.5, slope, drift[at]), loss);
            drift[at] += slope;
            _gradient[at] = default;
        }

        residual -= loss;
        logDensity = T.MulAdd(2 * share, exponent, logDensity);
        return exponent;
    }

    [MethodImpl(Jit.Loop)]
    private T SumPairs(T* x, out T halfLaplacian)
    {
        T cubes = default, slopes = default, depths = default, cusp = _cusp, inverseRange = 1 / _range;
        for (int i = 0; i < _unlikeBefore.Length; i++)
        {
            T* first = x + i * TSpace.Dimensions, ofFirst = _gradient + i * TSpace.Dimensions;
            for (int j = 0; j < _unlikeBefore[i] * TSpace.Dimensions; j += TSpace.Dimensions)
            {
                T squared = default;
                for (int axis = 0; axis < TSpace.Dimensions; axis++)
                {
                    squared = T.MulAdd(first[axis] - x[j + axis], first[axis] - x[j + axis], squared);
                }

                T distance = T.Sqrt(squared), depth = T.MulSub(distance, inverseRange, 1);
                depth &= depth > default(T);
                T slope = cusp * depth * depth, slopePerDistance = slope / distance;
                (cubes, slopes, depths) = (T.MulAdd(slope, depth, cubes), slopes + slopePerDistance, depths + depth);
                for (int axis = 0; axis < TSpace.Dimensions; axis++)
                {
                    T push = slopePerDistance * (first[axis] - x[j + axis]);
                    ofFirst[axis] += push;
                    _gradient[j + axis] -= push;
                }
            }
        }

        // Each pair gives u″ + (d − 1) u′/r.
        halfLaplacian = T.MulSub(2 * _cusp / _range, depths, (TSpace.Dimensions - 1) * slopes);
        return -_range / 3 * cubes;
    }
}
