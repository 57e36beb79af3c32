using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Packets;

/// <summary>The products φ_k* φ_l of one bra with a vector of kets: each is S_kl times a complex Gaussian of integral 1.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Product
{
    /// <summary>s = 1/(α_k* + α_l), on each axis.</summary>
    public ComplexVector Variance;

    /// <summary>S = Prefactor · exp(Exponent).</summary>
    public ComplexVector Exponent;

    /// <inheritdoc cref="Exponent"/>
    public ComplexVector Prefactor;

    /// <summary>μ = (β_k* + β_l) s on the first axis. The other axes follow, so that a pointer to it reaches them.</summary>
    public ComplexVector Mean, MeanY, MeanZ;

    /// <summary>S.</summary>
    public ComplexVector Overlap;

    /// <summary>⟨r²⟩ = μ·μ + d s.</summary>
    public ComplexVector SquaredRadius;
}
