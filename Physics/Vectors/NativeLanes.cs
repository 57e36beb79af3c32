using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>The runtime's own vectors, which every processor has.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct NativeLanes(Vector<double> value) : ILanes<NativeLanes>
{
    public readonly Vector<double> Value = value;

    public static int Count => Vector<double>.Count;

    [MethodImpl(Jit.Inline)]
    public static implicit operator NativeLanes(double value) => new(Vector.Create(value));

    [MethodImpl(Jit.Inline)]
    public static NativeLanes operator +(NativeLanes a, NativeLanes b) => new(a.Value + b.Value);

    [MethodImpl(Jit.Inline)]
    public static NativeLanes operator -(NativeLanes a, NativeLanes b) => new(a.Value - b.Value);

    [MethodImpl(Jit.Inline)]
    public static NativeLanes operator *(NativeLanes a, NativeLanes b) => new(a.Value * b.Value);

    [MethodImpl(Jit.Inline)]
    public static NativeLanes operator /(NativeLanes a, NativeLanes b) => new(a.Value / b.Value);

    [MethodImpl(Jit.Inline)]
    public static NativeLanes operator &(NativeLanes a, NativeLanes b) => new(a.Value & b.Value);

    [MethodImpl(Jit.Inline)]
    public static NativeLanes operator |(NativeLanes a, NativeLanes b) => new(a.Value | b.Value);

    [MethodImpl(Jit.Inline)]
    public static NativeLanes operator ^(NativeLanes a, NativeLanes b) => new(a.Value ^ b.Value);

    [MethodImpl(Jit.Inline)]
    public static NativeLanes operator <(NativeLanes a, NativeLanes b) => new(Vector.LessThan<double>(a.Value, b.Value));

    [MethodImpl(Jit.Inline)]
    public static NativeLanes operator >(NativeLanes a, NativeLanes b) => new(Vector.GreaterThan<double>(a.Value, b.Value));

    [MethodImpl(Jit.Inline)]
    public static NativeLanes operator -(NativeLanes a) => new(-a.Value);

    [MethodImpl(Jit.Inline)]
    public static NativeLanes operator <<(NativeLanes a, int bits) => new(a.Value << bits);

    [MethodImpl(Jit.Inline)]
    public static NativeLanes operator >>>(NativeLanes a, int bits) => new(a.Value >>> bits);

    [MethodImpl(Jit.Inline)]
    public static NativeLanes AddBits(NativeLanes a, NativeLanes b) =>
        new((a.Value.As<double, long>() + b.Value.As<double, long>()).As<long, double>());

    [MethodImpl(Jit.Inline)]
    public static NativeLanes MulAdd(NativeLanes a, NativeLanes b, NativeLanes c) => new(Lanes.MulAdd(a.Value, b.Value, c.Value));

    [MethodImpl(Jit.Inline)]
    public static NativeLanes MulSub(NativeLanes a, NativeLanes b, NativeLanes c) => new(Lanes.MulSub(a.Value, b.Value, c.Value));

    [MethodImpl(Jit.Inline)]
    public static NativeLanes Sqrt(NativeLanes a) => new(Vector.SquareRoot(a.Value));

    [MethodImpl(Jit.Inline)]
    public static NativeLanes Abs(NativeLanes a) => new(Vector.Abs(a.Value));

    [MethodImpl(Jit.Inline)]
    public static NativeLanes Select(NativeLanes mask, NativeLanes whereSet, NativeLanes elsewhere) =>
        new(Vector.ConditionalSelect(mask.Value, whereSet.Value, elsewhere.Value));

    [MethodImpl(Jit.Inline)]
    public static bool Any(NativeLanes mask) => mask.Value.As<double, long>() != Vector<long>.Zero;
}
