using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>The force with which two fermions have their exact levels within a few oscillator states (Lee and Suzuki).</summary>
/// <remarks>
/// Let A be the overlaps of a partial wave's n lowest oscillator states with its n lowest exact ones, and U the orthogonal matrix nearest
/// to A. Then V = U diag(E) Uᵀ − H₀. It tends to the true force as n grows, and many fermions converge far faster with it. Only the radial
/// equation knows the true force, so any central force serves. An instance may be shared between threads.
/// </remarks>
/// <param name="dimensions">1 or 2.</param>
/// <param name="forces">They add.</param>
internal sealed class EffectiveForce(int dimensions, IReadOnlyList<IForce> forces)
{
    // The force is the mean of those in a trap that is this much stiffer and softer, and their difference gives its slope.
    private const double Detuning = 2e-4;

    // Radial states are solved in multiples of this number, so that neighbouring cuts share them.
    private const int SolvedTogether = 4;

    private readonly ConcurrentDictionary<(int Wave, int Count), Lazy<RadialStates[]>> _states = new();
    private readonly ConcurrentDictionary<(int Wave, int Size), (double[] Matrix, double[] Slope)> _matrices = new();

    /// <inheritdoc cref="RadialMatrix"/>
    /// <exception cref="ArithmeticException">The force is too strong for the radial equation.</exception>
    public double[] Matrix(int wave, int size) => _matrices.GetOrAdd((wave, size), Solve).Matrix;

    /// <summary>The derivative of <see cref="Matrix"/> by the trap's frequency.</summary>
    public double[] Slope(int wave, int size) => _matrices.GetOrAdd((wave, size), Solve).Slope;

    private (double[] Matrix, double[] Slope) Solve((int Wave, int Size) key)
    {
        (int wave, int size) = key;
        int count = (size + SolvedTogether - 1) / SolvedTogether * SolvedTogether;
        RadialStates[] detuned = _states.GetOrAdd(
            (wave, count), _ => new(() => RadialStates.Solve(forces, dimensions, wave, count, [1 + Detuning, 1 - Detuning]))).Value;
        (Matrix<double> stiffer, Matrix<double> softer) = (Within(detuned[0], wave, size), Within(detuned[1], wave, size));
        return (((stiffer + softer) / 2).ToRowMajorArray(), ((stiffer - softer) / (2 * Detuning)).ToRowMajorArray());
    }

    private Matrix<double> Within(RadialStates states, int wave, int size)
    {
        var overlaps = Matrix<double>.Build.Dense(size, size, (n, level) => states.Overlaps[level][n]).Svd();
        Matrix<double> nearest = overlaps.U * overlaps.VT;
        Matrix<double> exact = Matrix<double>.Build.Diagonal(size, size, level => states.Energies[level]);
        Matrix<double> free = Matrix<double>.Build.Diagonal(size, size, n => states.Frequency * (2 * n + wave + dimensions / 2.0));
        return (nearest * exact).TransposeAndMultiply(nearest) - free;
    }
}
