using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>Real arithmetic across the lanes of a SIMD vector, at whatever width the processor has.</summary>
/// <remarks>
/// Exp and SinCos replace <see cref="Vector"/>'s own, whose branches for special cases keep them from being inlined.
/// The polynomials are Chebyshev fits; the results are good to 4e-16, relative for Exp and absolute for SinCos.
/// </remarks>
internal static class Lanes
{
    /// <summary>Below this exponent <see cref="Exp"/> gives 0, which keeps slow subnormal numbers out of later products.</summary>
    public const double SmallestExponent = -200;

    // Adding 1.5·2⁵² rounds to a whole number and leaves that number in the low bits.
    private const double Rounder = 6755399441055744;

    public static int Count => Vector<double>.Count;

    public static bool HasFusedMultiplyAdd
    {
        [MethodImpl(Jit.Inline)]
        get => Fma.IsSupported || AdvSimd.Arm64.IsSupported;
    }

    /// <summary>The vectors that hold this many numbers.</summary>
    [MethodImpl(Jit.Inline)]
    public static int VectorsFor(int numbers) => (int)((uint)(numbers + Count - 1) / (uint)Count);

    [MethodImpl(Jit.Inline)]
    public static Vector<double> Of(double value) => new(value);

    /// <summary>a·b + c. Spelled out, not left to the compiler, so that every compilation tier gives the same bits.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> MulAdd(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Fma.IsSupported || AdvSimd.Arm64.IsSupported ? Vector.FusedMultiplyAdd(a, b, c) : a * b + c;

    /// <summary>c − a·b.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> MulSub(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Fma.IsSupported || AdvSimd.Arm64.IsSupported ? Vector.FusedMultiplyAdd(-a, b, c) : c - a * b;

    /// <summary>All bits set in the one lane, if any, of a row's <paramref name="vector"/>th vector that holds this column.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> At(int column, int vector) => Vector.Equals<double>(Vector<double>.Indices, Of(column - vector * Count));

    /// <summary>
    /// All bits set in the lanes of a row's <paramref name="vector"/>th vector that hold a column below <paramref name="end"/>.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> Below(int end, int vector) => Vector.LessThan<double>(Vector<double>.Indices, Of(end - vector * Count));

    /// <summary>eˣ = 2ⁿ eʳ with |r| ≤ ln 2 / 2, for x up to 709. NaN stays NaN.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> Exp(Vector<double> x)
    {
        var rounded = MulAdd(x, Of(1.4426950408889634), Of(Rounder + 1023));
        var n = rounded - Of(Rounder + 1023);
        var r = MulAdd(n, Of(-8.893134238886677e-10), MulAdd(n, Of(-0.6931471796706319), x));
        var r2 = r * r;

        // The even and the odd powers are two short chains in place of one long one.
        var odd = MulAdd(r2, Of(2.510038549551032e-08), Of(2.7557268459997064e-06));
        var even = MulAdd(r2, Of(2.7620088445409746e-07), Of(2.4801521295954376e-05));
        odd = MulAdd(odd, r2, Of(0.00019841269863053618));
        even = MulAdd(even, r2, Of(0.0013888888917213717));
        odd = MulAdd(odd, r2, Of(0.008333333333330062));
        even = MulAdd(even, r2, Of(0.04166666666662413));
        odd = MulAdd(odd, r2, Of(0.16666666666666669));
        even = MulAdd(even, r2, Of(0.5000000000000001));
        var p = MulAdd(MulAdd(odd, r, even), r2, r) + Of(1);
        var powerOfTwo = Vector.AsVectorDouble(Vector.AsVectorInt64(rounded) << 52);
        return Vector.AndNot(p * powerOfTwo, Vector.LessThan<double>(x, Of(SmallestExponent)));
    }

    /// <summary>scale·e^(ix) = (−1)ⁿ scale·(cos r + i sin r) with |r| ≤ π/2, for |x| up to a million.</summary>
    [MethodImpl(Jit.Inline)]
    public static ComplexVector SinCos(Vector<double> x, Vector<double> scale)
    {
        var rounded = MulAdd(x, Of(1 / Math.PI), Of(Rounder));
        var n = rounded - Of(Rounder);
        var r = MulAdd(n, Of(-1.2154201013012384e-10), MulAdd(n, Of(-3.1415926534682512), x));
        var r2 = r * r;
        var sin = MulAdd(r2, Of(2.731428986122616e-15), Of(-7.643969031052769e-13));
        var cos = MulAdd(r2, Of(4.627646089543635e-14), Of(-1.1464687487845909e-11));
        sin = MulAdd(sin, r2, Of(1.6058977272815506e-10));
        cos = MulAdd(cos, r2, Of(2.0876630792310255e-09));
        sin = MulAdd(sin, r2, Of(-2.5052107616384595e-08));
        cos = MulAdd(cos, r2, Of(-2.755731776616188e-07));
        sin = MulAdd(sin, r2, Of(2.755731921915843e-06));
        cos = MulAdd(cos, r2, Of(2.4801587292437113e-05));
        sin = MulAdd(sin, r2, Of(-0.00019841269841254955));
        cos = MulAdd(cos, r2, Of(-0.0013888888888860676));
        sin = MulAdd(sin, r2, Of(0.008333333333333316));
        cos = MulAdd(cos, r2, Of(0.04166666666666634));
        sin = MulAdd(sin, r2, Of(-0.16666666666666666));
        cos = MulAdd(cos, r2, Of(-0.5));
        var signed = scale ^ Vector.AsVectorDouble(Vector.AsVectorInt64(rounded) << 63);
        return new(MulAdd(cos, r2, Of(1)) * signed, MulAdd(sin, r2 * r, r) * signed);
    }
}
