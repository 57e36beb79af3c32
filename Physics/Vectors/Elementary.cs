using System.Runtime.CompilerServices;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>The elementary functions across the lanes of a vector.</summary>
/// <remarks>
/// They replace the runtime's own, whose branches for special cases keep them from being inlined.
/// Exp and SinCos are Chebyshev fits, good to 4e-16: relative for Exp and absolute for SinCos.
/// </remarks>
internal static class Elementary
{
    /// <summary>Below this exponent <see cref="Exp"/> gives 0, which keeps slow subnormal numbers out of later products.</summary>
    public const double SmallestExponent = -200;

    // Adding 1.5·2⁵² rounds to a whole number and leaves that number in the low bits.
    private const double Rounder = 6755399441055744;
    private const double TwoToThe52 = 4503599627370496;
    private const long BitsOfOne = 0x3FF0000000000000, BitsOfRootHalf = 0x3FE6A09E667F3BCD;

    /// <summary>eˣ = 2ⁿ eʳ with |r| ≤ ln 2 / 2, for x up to 709. NaN stays NaN.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Exp<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T rounded = T.MulAdd(x, 1.4426950408889634, Rounder + 1023);
        T n = rounded - (Rounder + 1023);
        T r = T.MulAdd(n, -8.893134238886677e-10, T.MulAdd(n, -0.6931471796706319, x));
        T r2 = r * r;

        // The even and the odd powers are two short chains in place of one long one.
        T odd = T.MulAdd(r2, 2.510038549551032e-08, 2.7557268459997064e-06);
        T even = T.MulAdd(r2, 2.7620088445409746e-07, 2.4801521295954376e-05);
        odd = T.MulAdd(odd, r2, 0.00019841269863053618);
        even = T.MulAdd(even, r2, 0.0013888888917213717);
        odd = T.MulAdd(odd, r2, 0.008333333333330062);
        even = T.MulAdd(even, r2, 0.04166666666662413);
        odd = T.MulAdd(odd, r2, 0.16666666666666669);
        even = T.MulAdd(even, r2, 0.5000000000000001);
        T p = T.MulAdd(T.MulAdd(odd, r, even), r2, r) + 1;
        T powerOfTwo = rounded << 52;
        return T.Select(x < SmallestExponent, default, p * powerOfTwo);
    }

    /// <summary>scale·e^(ix) = (−1)ⁿ scale·(cos r + i sin r) with |r| ≤ π/2, for |x| up to a million.</summary>
    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> SinCos<T>(T x, T scale)
        where T : unmanaged, ILanes<T>
    {
        T rounded = T.MulAdd(x, 1 / Math.PI, Rounder);
        T n = rounded - Rounder;
        T r = T.MulAdd(n, -1.2154201013012384e-10, T.MulAdd(n, -3.1415926534682512, x));
        T r2 = r * r;
        T sin = T.MulAdd(r2, 2.731428986122616e-15, -7.643969031052769e-13);
        T cos = T.MulAdd(r2, 4.627646089543635e-14, -1.1464687487845909e-11);
        sin = T.MulAdd(sin, r2, 1.6058977272815506e-10);
        cos = T.MulAdd(cos, r2, 2.0876630792310255e-09);
        sin = T.MulAdd(sin, r2, -2.5052107616384595e-08);
        cos = T.MulAdd(cos, r2, -2.755731776616188e-07);
        sin = T.MulAdd(sin, r2, 2.755731921915843e-06);
        cos = T.MulAdd(cos, r2, 2.4801587292437113e-05);
        sin = T.MulAdd(sin, r2, -0.00019841269841254955);
        cos = T.MulAdd(cos, r2, -0.0013888888888860676);
        sin = T.MulAdd(sin, r2, 0.008333333333333316);
        cos = T.MulAdd(cos, r2, 0.04166666666666634);
        sin = T.MulAdd(sin, r2, -0.16666666666666666);
        cos = T.MulAdd(cos, r2, -0.5);
        T signed = scale ^ (rounded << 63);
        return new(T.MulAdd(cos, r2, 1) * signed, T.MulAdd(sin, r2 * r, r) * signed);
    }

    /// <summary>ln x = n ln 2 + 2 artanh((m − 1)/(m + 1)) with x = 2ⁿ m and m within √2 of 1; to 1e-13. For 0 it is −709.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Log<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T shifted = T.AddBits(x, BitConverter.Int64BitsToDouble(BitsOfOne - BitsOfRootHalf));
        T n = ((shifted >>> 52) | TwoToThe52) - (TwoToThe52 + 1023);
        T m = T.AddBits((shifted << 12) >>> 12, BitConverter.Int64BitsToDouble(BitsOfRootHalf));
        T s = (m - 1) / (m + 1), s2 = s * s;
        T series = T.MulAdd(T.MulAdd(T.MulAdd(s2, 2.0 / 15, 2.0 / 13), s2, 2.0 / 11), s2, 2.0 / 9);
        series = T.MulAdd(T.MulAdd(T.MulAdd(T.MulAdd(series, s2, 2.0 / 7), s2, 2.0 / 5), s2, 2.0 / 3), s2, 2);
        return T.MulAdd(n, 0.6931471805599453, s * series);
    }
}
