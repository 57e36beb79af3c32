using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>The potential λ/r, in two or three dimensions.</summary>
/// <param name="Strength">λ in ħω × oscillator length. A GaAs dot has 1 to 3.</param>
public sealed record CoulombForce(double Strength) : IForce
{
    /// <inheritdoc/>
    public double Potential(double distance) => Strength / distance;

    double IForce.LongestWalkStep => double.PositiveInfinity;

    double IForce.Singularity => Strength;

    bool IForce.ActsIn(FermionSystem system) => Strength != 0;

    string? IForce.ProblemIn(FermionSystem system) =>
        !double.IsFinite(Strength) ? "The Coulomb force needs a finite strength."
        : Strength != 0 && system.Dimensions == 1
            ? "The Coulomb energy of packets on a line is infinite. Set system.dimensions to 2 or 3, or use interaction.gaussians."
        : null;

    void IForce.AddElements<T>(ElementBatch batch) => CoulombElements.Add<T>(batch, Strength);

    [MethodImpl(Jit.Loop)]
    T IForce.Potential<T>(ReadOnlySpan<T> squaredDistances)
    {
        T sum = default;
        foreach (T squared in squaredDistances)
        {
            sum += 1 / T.Sqrt(squared);
        }

        return Strength * sum;
    }
}
