using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>512-bit vectors, for processors with AVX-512.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct WideLanes(Vector512<double> value) : ILanes<WideLanes>
{
    public readonly Vector512<double> Value = value;

    /// <summary>False also where the runtime knows that such vectors slow the processor's clock.</summary>
    public static bool AreFast => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(Jit.Inline)]
    public static implicit operator WideLanes(double value) => new(Vector512.Create(value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a.Value + b.Value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a.Value - b.Value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a.Value * b.Value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a.Value / b.Value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator &(WideLanes a, WideLanes b) => new(a.Value & b.Value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator |(WideLanes a, WideLanes b) => new(a.Value | b.Value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator ^(WideLanes a, WideLanes b) => new(a.Value ^ b.Value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator <(WideLanes a, WideLanes b) => new(Vector512.LessThan<double>(a.Value, b.Value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator >(WideLanes a, WideLanes b) => new(Vector512.GreaterThan<double>(a.Value, b.Value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator -(WideLanes a) => new(-a.Value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator <<(WideLanes a, int bits) => new(a.Value << bits);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator >>>(WideLanes a, int bits) => new(a.Value >>> bits);

    [MethodImpl(Jit.Inline)]
    public static WideLanes AddBits(WideLanes a, WideLanes b) =>
        new((a.Value.As<double, long>() + b.Value.As<double, long>()).As<long, double>());

    [MethodImpl(Jit.Inline)]
    public static WideLanes MulAdd(WideLanes a, WideLanes b, WideLanes c) => new(Avx512F.FusedMultiplyAdd(a.Value, b.Value, c.Value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes MulSub(WideLanes a, WideLanes b, WideLanes c) =>
        new(Avx512F.FusedMultiplyAddNegated(a.Value, b.Value, c.Value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes Sqrt(WideLanes a) => new(Vector512.Sqrt(a.Value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes Abs(WideLanes a) => new(Vector512.Abs(a.Value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes Select(WideLanes mask, WideLanes whereSet, WideLanes elsewhere) =>
        new(Vector512.ConditionalSelect(mask.Value, whereSet.Value, elsewhere.Value));

    [MethodImpl(Jit.Inline)]
    public static bool Any(WideLanes mask) => mask.Value.As<double, long>() != Vector512<long>.Zero;
}
