using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansThermostat.Physics.Walks;

/// <summary>This is one Gaussian orbital of the guide's determinants, in plain numbers that all walkers of a SIMD vector share.</summary>
/// <remarks>
/// The orbital, or packet, has a complex β for each axis, and one complex α, or in a stretched trap one for each axis:
/// <code>φ(x) = exp(NormExponent − αx²/2 + β·x)</code>
/// Both change with the imaginary time τ. A velocity is the part of −dα/dτ or −dβ/dτ that the trap alone would not cause.
/// The entries of axes and widths that the space does not have stay 0.
/// </remarks>
internal struct GuidePacket
{
    /// <summary>This exponent, −(Re β)²/(2 Re α), scales the peak of |φ| to 1, so that no value overflows.</summary>
    public double NormExponent;

    public InlineArray3<Complex> Alpha;
    public InlineArray3<Complex> Beta;
    public InlineArray3<Complex> AlphaVelocity;
    public InlineArray3<Complex> BetaVelocity;

    /// <summary>In a stretched trap a field would add a term in xy to the exponent. This is the velocity by which it lacks that.</summary>
    public Complex CrossVelocity;
}
