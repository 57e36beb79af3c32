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
    /// Less <see cref="Guide.Offset"/>, this is the residual Re[(∂/∂τ + H)Ψ/Ψ] in imaginary time τ.
    /// It weighs a walker as E_L − E_T does in diffusion Monte Carlo.
    /// </summary>
    public T Residual;

    /// <summary>This is U.</summary>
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
