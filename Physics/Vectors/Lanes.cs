using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>Real arithmetic across the lanes of a SIMD vector, at whatever width the processor has.</summary>
internal static class Lanes
{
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

    /// <summary>c − a·b. Left to itself, the compiler spends an instruction on the sign.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> MulSub(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Fma.IsSupported && Vector<double>.Count == 4 ? Fma.MultiplyAddNegated(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
        : Fma.IsSupported || AdvSimd.Arm64.IsSupported ? Vector.FusedMultiplyAdd(-a, b, c)
        : c - a * b;

    /// <summary>All bits set in the one lane, if any, of a row's <paramref name="vector"/>th vector that holds this column.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> At(int column, int vector) => Vector.Equals<double>(Vector<double>.Indices, Of(column - vector * Count));

    /// <summary>
    /// All bits set in the lanes of a row's <paramref name="vector"/>th vector that hold a column below <paramref name="end"/>.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> Below(int end, int vector) => Vector.LessThan<double>(Vector<double>.Indices, Of(end - vector * Count));

    [MethodImpl(Jit.Inline)]
    public static Vector<double> Exp(Vector<double> x) => Elementary.Exp(new NativeLanes(x)).Value;

    /// <summary>scale·e^(ix).</summary>
    [MethodImpl(Jit.Inline)]
    public static ComplexVector SinCos(Vector<double> x, Vector<double> scale)
    {
        ComplexLanes<NativeLanes> phase = Elementary.SinCos(new NativeLanes(x), new NativeLanes(scale));
        return new(phase.Re.Value, phase.Im.Value);
    }
}
