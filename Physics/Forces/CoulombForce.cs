using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>The potential λ/r, in two or three dimensions.</summary>
/// <param name="Strength">λ in ħω × oscillator length. A GaAs dot has 1 to 3.</param>
public sealed record CoulombForce(double Strength) : IForce, IPacketForce
{
    /// <inheritdoc/>
    public double Potential(double distance) => Strength / distance;

    double IForce.Range => double.PositiveInfinity;

    double IForce.Singularity => Strength;

    double IForce.Tail => Strength;

    bool IForce.IsZero => Strength == 0;

    ForceParameter[] IForce.Parameters => [new("λ", Strength, Unit: "")];

    SettingName IForce.Setting => SettingName.Coulomb;

    IEnumerable<IPacketForce> IForce.OnPackets(int dimensions, int widths) =>
        widths == 1 ? [this] : CoulombGaussians.Of(Strength, softening: 0, dimensions);

    IForce IForce.Times(double share) => this with { Strength = share * Strength };

    IForce IForce.InTrapStifferBy(double factor) => this with { Strength = Strength / Math.Sqrt(factor) };

    Problem? IForce.ProblemIn(int dimensions) =>
        !double.IsFinite(Strength) ? new($"The Coulomb force needs a finite strength.", SettingName.Coulomb)
        : Strength != 0 && dimensions == 1
            ? new(
                $"The Coulomb energy of packets on a line is infinite. "
                + $"Set {SettingName.Dimensions} to 2 or 3, or use {SettingName.Gaussians}.",
                SettingName.Coulomb)
        : null;

    void IPacketForce.AddElements<T>(ElementBatch batch) => CoulombElements.Add<T>(batch, Strength);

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
