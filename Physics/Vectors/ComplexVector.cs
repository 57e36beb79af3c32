using System.Numerics;
using System.Runtime.CompilerServices;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>One complex number in each SIMD lane, so that vectorised code reads like its formula.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct ComplexVector(Vector<double> re, Vector<double> im)
{
    public readonly Vector<double> Re = re;
    public readonly Vector<double> Im = im;

    [MethodImpl(Jit.Inline)]
    public static implicit operator ComplexVector(Complex z) => new(Of(z.Real), Of(z.Imaginary));

    [MethodImpl(Jit.Inline)]
    public static ComplexVector operator +(ComplexVector a, ComplexVector b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexVector operator +(ComplexVector a, Vector<double> b) => new(a.Re + b, a.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexVector operator -(ComplexVector a) => new(-a.Re, -a.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexVector operator -(ComplexVector a, ComplexVector b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexVector operator -(ComplexVector a, Vector<double> b) => new(a.Re - b, a.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexVector operator *(ComplexVector a, ComplexVector b) =>
        new(MulSub(a.Im, b.Im, a.Re * b.Re), MulAdd(a.Im, b.Re, a.Re * b.Im));

    [MethodImpl(Jit.Inline)]
    public static ComplexVector operator *(Vector<double> a, ComplexVector b) => new(a * b.Re, a * b.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexVector operator *(double a, ComplexVector b) => new(Of(a) * b.Re, Of(a) * b.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexVector operator &(ComplexVector a, Vector<double> mask) => new(a.Re & mask, a.Im & mask);

    [MethodImpl(Jit.Inline)]
    public static ComplexVector Conj(ComplexVector z) => new(z.Re, -z.Im);

    /// <summary>|z|².</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> Norm(ComplexVector z) => MulAdd(z.Re, z.Re, z.Im * z.Im);

    /// <summary>Re(a* b).</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> Dot(ComplexVector a, ComplexVector b) => MulAdd(a.Re, b.Re, a.Im * b.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexVector Square(ComplexVector z) => new(MulSub(z.Im, z.Im, z.Re * z.Re), (z.Re + z.Re) * z.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexVector Inverse(ComplexVector z) => Of(1) / Norm(z) * Conj(z);

    /// <summary>1/√z = (z + |z|)* / (|z| √(2(Re z + |z|))), which has no cancellation for Re z &gt; 0.</summary>
    [MethodImpl(Jit.Inline)]
    public static ComplexVector InverseRoot(ComplexVector z)
    {
        var modulus = Vector.SquareRoot(Norm(z));
        var sum = z.Re + modulus;
        var scale = Of(1) / (modulus * Vector.SquareRoot(sum + sum));
        return new(sum * scale, -z.Im * scale);
    }

    [MethodImpl(Jit.Inline)]
    public static ComplexVector Exp(ComplexVector z) => SinCos(z.Im, Lanes.Exp(z.Re));

    /// <summary>zᵈ for d from 1 to 3.</summary>
    [MethodImpl(Jit.Inline)]
    public static ComplexVector Power(ComplexVector z, int d) => d == 1 ? z : d == 2 ? Square(z) : Square(z) * z;

    /// <summary>In every lane, the first lane of a vector in memory. A pointer moved on by n doubles gives lane n.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe ComplexVector FirstLane(ComplexVector* z) => new(Of(*(double*)z), Of(((double*)z)[Count]));

    /// <summary>The sum over the lanes.</summary>
    [MethodImpl(Jit.Inline)]
    public static Complex Sum(ComplexVector z) => new(Vector.Sum(z.Re), Vector.Sum(z.Im));

    /// <summary>this + a·b.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexVector Plus(ComplexVector a, ComplexVector b) =>
        new(MulSub(a.Im, b.Im, MulAdd(a.Re, b.Re, Re)), MulAdd(a.Im, b.Re, MulAdd(a.Re, b.Im, Im)));

    /// <summary>this + a·b.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexVector Plus(Vector<double> a, ComplexVector b) => new(MulAdd(a, b.Re, Re), MulAdd(a, b.Im, Im));

    /// <summary>this − a·b.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexVector Minus(ComplexVector a, ComplexVector b) =>
        new(MulAdd(a.Im, b.Im, MulSub(a.Re, b.Re, Re)), MulSub(a.Im, b.Re, MulSub(a.Re, b.Im, Im)));
}
