using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Packets;

/// <summary>The products φ_k* φ_l of one bra with a vector of kets: each is S_kl times a complex Gaussian of integral 1.</summary>
/// <remarks>The widths' variances run backwards and the axes' means forwards, so that what a trap uses of them lies in one piece.</remarks>
[StructLayout(LayoutKind.Sequential)]
internal struct Product
{
    /// <summary>s = 1/(α_k* + α_l). A round trap has only the last.</summary>
    public ComplexVector VarianceZ, VarianceY, Variance;

    /// <summary>S = Prefactor · exp(Exponent).</summary>
    public ComplexVector Exponent;

    /// <inheritdoc cref="Exponent"/>
    public ComplexVector Prefactor;

    /// <summary>μ = (β_k* + β_l) s on the first axis. The other axes follow, so that a pointer to it reaches them.</summary>
    public ComplexVector Mean, MeanY, MeanZ;

    /// <summary>S.</summary>
    public ComplexVector Overlap;

    /// <summary>For each width, ⟨x²⟩ = μ² + s summed over its axes. In a round trap the first is thus ⟨r²⟩.</summary>
    public InlineArray3<ComplexVector> Squares;

    [UnscopedRef, MethodImpl(Jit.Inline)]
    public ref ComplexVector VarianceOf(int width) => ref Unsafe.Subtract(ref Variance, width);
}
