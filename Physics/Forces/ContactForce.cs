using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>The potential g δ(x), in one dimension. Fermions of one species never meet, so it acts between species only.</summary>
/// <param name="Strength">g in ħω × oscillator length; negative attracts.</param>
public sealed record ContactForce(double Strength) : IForce, IPacketForce
{
    /// <summary>0: the force acts only where two fermions meet.</summary>
    public double Potential(double distance) => 0;

    double IForce.Range => 0;

    double IForce.ContactStrength => Strength;

    bool IForce.IsZero => Strength == 0;

    ForceParameter[] IForce.Parameters => [new("g", Strength, "ħω ℓ")];

    SettingName IForce.Setting => SettingName.Contact;

    IEnumerable<IPacketForce> IForce.OnPackets(int dimensions, int widths) => [this];

    IForce IForce.Times(double share) => this with { Strength = share * Strength };

    IForce IForce.InTrapStifferBy(double factor) => this with { Strength = Strength / Math.Sqrt(factor) };

    Problem? IForce.ProblemIn(int dimensions) =>
        !double.IsFinite(Strength) ? new($"The contact force needs a finite strength.", SettingName.Contact)
        : Strength != 0 && dimensions != 1
            ? new(
                $"A contact force is defined in one dimension only. Set {SettingName.Dimensions} to 1, or use {SettingName.Gaussians}.",
                SettingName.Contact)
        : null;

    // The limit of a Gaussian of area g as its range goes to 0.
    void IPacketForce.AddElements<T>(ElementBatch batch) => GaussianElements.Add<T>(batch, Strength / Math.Sqrt(Math.PI), squaredRange: 0);

    T IForce.Potential<T>(ReadOnlySpan<T> squaredDistances) => default;

    // The two-body propagator with the force, over the one without, from a distance a to b:
    //   1 − ½ g √(πh) e^(t²) erfc(t) exp(−(ab + |ab|)/2h),   t = (|a| + |b| + gh)/(2√h).
    [MethodImpl(Jit.Loop)]
    T IForce.StepFactor<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, double step)
    {
        const double NeverMet = 25;
        T factor = 1, amplitude = 0.5 * Strength * Math.Sqrt(Math.PI * step), scale = 0.5 / Math.Sqrt(step);
        T halfRate = 0.5 / step, shift = Strength * step;
        for (int pair = 0; pair < before.Length; pair++)
        {
            T product = before[pair] * after[pair], apart = (product + T.Abs(product)) * halfRate, near = apart < NeverMet;
            if (T.Any(near))
            {
                T t = (T.Abs(before[pair]) + T.Abs(after[pair]) + shift) * scale;
                factor = T.MulSub(factor, amplitude * ScaledErfc.Of(t) * Elementary.Exp(-apart) & near, factor);
            }
        }

        return factor;
    }
}
