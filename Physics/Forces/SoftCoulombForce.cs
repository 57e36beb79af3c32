using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>The potential λ/√(r² + z²) of charges in a layer that has a thickness, in two or three dimensions.</summary>
/// <param name="Strength">λ in ħω × oscillator length.</param>
/// <param name="Softening">z in oscillator lengths: the mean distance of two charges across the layer.</param>
public sealed record SoftCoulombForce(double Strength, double Softening) : IForce
{
    /// <inheritdoc/>
    public double Potential(double distance) => Strength / double.Hypot(distance, Softening);

    double IForce.Range => double.PositiveInfinity;

    double IForce.Tail => Strength;

    double IForce.Thickness => Softening;

    bool IForce.IsZero => Strength == 0;

    ForceParameter[] IForce.Parameters => [new("λ", Strength, Unit: ""), new("z", Softening, "ℓ")];

    SettingName IForce.Setting => SettingName.Coulomb;

    IEnumerable<IPacketForce> IForce.OnPackets(int dimensions, int widths) => CoulombGaussians.Of(Strength, Softening, dimensions);

    IForce IForce.Times(double share) => this with { Strength = share * Strength };

    IForce IForce.InTrapStifferBy(double factor) => new SoftCoulombForce(Strength / Math.Sqrt(factor), Softening * Math.Sqrt(factor));

    Problem? IForce.ProblemIn(int dimensions) => Softening is > 0 and < double.PositiveInfinity
        ? ((IForce)new CoulombForce(Strength)).ProblemIn(dimensions)
        : new($"{SettingName.CoulombSoftening} must be positive and finite. Without one, use {SettingName.Coulomb}.");

    [MethodImpl(Jit.Loop)]
    T IForce.Potential<T>(ReadOnlySpan<T> squaredDistances)
    {
        T sum = default, squaredSoftening = Softening * Softening;
        foreach (T squared in squaredDistances)
        {
            sum += 1 / T.Sqrt(squared + squaredSoftening);
        }

        return Strength * sum;
    }
}
