using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>The potential V₀ exp(−r²/r₀²).</summary>
/// <param name="Strength">V₀ in ħω; negative attracts.</param>
/// <param name="Range">r₀ in oscillator lengths.</param>
public sealed record GaussianForce(double Strength, double Range) : IForce, IPacketForce
{
    /// <inheritdoc/>
    public double Potential(double distance) => Strength * Math.Exp(-distance * distance / (Range * Range));

    double IForce.Range => Range;

    double IForce.Height => Strength;

    bool IForce.IsZero => Strength == 0;

    ForceParameter[] IForce.Parameters => [new("V0", Strength, "ħω"), new("r0", Range, "ℓ")];

    SettingName IForce.Setting => SettingName.Gaussians;

    IEnumerable<IPacketForce> IForce.OnPackets(int dimensions, int widths) => [this];

    IForce IForce.Times(double share) => this with { Strength = share * Strength };

    IForce IForce.InTrapStifferBy(double factor) => new GaussianForce(Strength / factor, Range * Math.Sqrt(factor));

    Problem? IForce.ProblemIn(int dimensions) =>
        double.IsFinite(Strength) && double.IsFinite(Range) && Range > 0
            ? null
            : new($"{SettingName.GaussianStrength} must be finite, and {SettingName.GaussianRange} positive.");

    void IPacketForce.AddElements<T>(ElementBatch batch) => GaussianElements.Add<T>(batch, Amplitude(batch.Dimensions), Range * Range);

    /// <summary>V₀r₀ᵈ, which a blur leaves as it is.</summary>
    internal double Amplitude(int dimensions) => Strength * Range * (dimensions > 1 ? Range : 1) * (dimensions > 2 ? Range : 1);

    [MethodImpl(Jit.Loop)]
    T IForce.Potential<T>(ReadOnlySpan<T> squaredDistances)
    {
        T sum = default, decay = -1 / (Range * Range);
        foreach (T squared in squaredDistances)
        {
            sum += Elementary.Exp(decay * squared);
        }

        return Strength * sum;
    }
}
