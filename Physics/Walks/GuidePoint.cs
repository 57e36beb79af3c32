using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>These are the values of a guiding wave function Ψ = Φ·exp U at one walker in each SIMD lane.</summary>
/// <remarks>Φ is made of Slater determinants, and exp U is a Jastrow factor. <see cref="SoftGuide{T, TSpace}"/> evaluates them.</remarks>
[StructLayout(LayoutKind.Sequential)]
internal struct GuidePoint<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>This is ln |Ψ|² up to a constant, for the Metropolis test.</summary>
    public T LogDensity;

    /// <summary>
    /// The residual Re[(∂/∂τ + H)Ψ/Ψ] in imaginary time τ weighs a walker as E_L − E_T does in diffusion Monte Carlo.
    /// This is its part that depends on the position. The step subtracts <see cref="Guide.Offset"/>, which all walkers share, as E_T.
    /// </summary>
    public T Residual;

    /// <summary>This is U. Weights need it by itself, wherever the Jastrow factor is turned on or changes.</summary>
    public T PairExponent;

    /// <summary>Takes the values of another point in the lanes that the mask sets.</summary>
    [MethodImpl(Jit.Inline)]
    public void TakeWhere(T mask, in GuidePoint<T> other)
    {
        LogDensity = T.Select(mask, other.LogDensity, LogDensity);
        Residual = T.Select(mask, other.Residual, Residual);
        PairExponent = T.Select(mask, other.PairExponent, PairExponent);
    }
}
