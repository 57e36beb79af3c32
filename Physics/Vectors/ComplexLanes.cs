using System.Runtime.CompilerServices;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>One complex number in each lane, for the loops that are generic in their width.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct ComplexLanes<T>(T re, T im)
    where T : unmanaged, ILanes<T>
{
    public readonly T Re = re;
    public readonly T Im = im;

    /// <summary>|z|².</summary>
    public T Norm
    {
        [MethodImpl(Jit.Inline)]
        get => T.MulAdd(Re, Re, Im * Im);
    }

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> operator +(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> operator -(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(T.MulSub(a.Im, b.Im, a.Re * b.Re), T.MulAdd(a.Im, b.Re, a.Re * b.Im));

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> operator *(T a, ComplexLanes<T> b) => new(a * b.Re, a * b.Im);

    /// <summary>this + a·b.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexLanes<T> Plus(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(T.MulSub(a.Im, b.Im, T.MulAdd(a.Re, b.Re, Re)), T.MulAdd(a.Im, b.Re, T.MulAdd(a.Re, b.Im, Im)));

    /// <summary>this + a·b.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexLanes<T> Plus(T a, ComplexLanes<T> b) => new(T.MulAdd(a, b.Re, Re), T.MulAdd(a, b.Im, Im));

    /// <summary>this − a·b.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexLanes<T> Minus(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(T.MulAdd(a.Im, b.Im, T.MulSub(a.Re, b.Re, Re)), T.MulSub(a.Im, b.Re, T.MulSub(a.Re, b.Im, Im)));

    /// <summary>This number, or the other one where the mask is set.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexLanes<T> Unless(T mask, ComplexLanes<T> other) => new(T.Select(mask, other.Re, Re), T.Select(mask, other.Im, Im));

    [MethodImpl(Jit.Inline)]
    public ComplexLanes<T> Square() => new(T.MulSub(Im, Im, Re * Re), (Re + Re) * Im);

    [MethodImpl(Jit.Inline)]
    public ComplexLanes<T> Inverse() => 1 / Norm * new ComplexLanes<T>(Re, -Im);

    /// <summary>1/√z = (z + |z|)* / √(2|z|²(Re z + |z|)), which has no cancellation for Re z &gt; 0.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexLanes<T> InverseRoot()
    {
        T norm = Norm, sum = Re + T.Sqrt(norm);
        return 1 / T.Sqrt((norm + norm) * sum) * new ComplexLanes<T>(sum, -Im);
    }

    [MethodImpl(Jit.Inline)]
    public ComplexLanes<T> Exp() => Elementary.SinCos(Im, Elementary.Exp(Re));
}
