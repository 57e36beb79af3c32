using System.Runtime.CompilerServices;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>Two or four polynomials with real coefficients, evaluated side by side at a complex argument.</summary>
/// <remarks>
/// Dividing by the real quadratic that has z as a root takes two multiply-adds a term, where Horner's rule takes four
/// (Knuth, The Art of Computer Programming 2, 4.6.4). Each step waits for the last, so several polynomials share one loop.
/// </remarks>
internal sealed unsafe class Polynomials : Workspace
{
    private readonly double* _coefficients;

    /// <summary>Takes each one's coefficients of zᵏ, for k from 0 to below an even number of terms.</summary>
    public Polynomials(int terms, params Func<int, double>[] coefficients)
    {
        Terms = terms;
        _coefficients = New<double>(terms * coefficients.Length);
        for (int at = 0; at < terms * coefficients.Length; at++)
        {
            _coefficients[at] = coefficients[at % coefficients.Length](at / coefficients.Length);
        }
    }

    public int Terms { get; }

    /// <summary>Of two polynomials: the sums of their lowest terms, an even number of them.</summary>
    [MethodImpl(Jit.Inline)]
    public void At<T>(ComplexLanes<T> z, int terms, out ComplexLanes<T> first, out ComplexLanes<T> second)
        where T : unmanaged, ILanes<T>
    {
        T trace = z.Re + z.Re, norm = z.Norm;
        Remainder<T> a = default, b = default;
        for (double* c = _coefficients + 2 * (terms - 2); c >= _coefficients; c -= 4)
        {
            a.Step(trace, norm, c + 2, c);
            b.Step(trace, norm, c + 3, c + 1);
        }

        first = a.At(z);
        second = b.At(z);
    }

    /// <summary>The same, of four.</summary>
    [MethodImpl(Jit.Inline)]
    public void At<T>(
        ComplexLanes<T> z, int terms, out ComplexLanes<T> first, out ComplexLanes<T> second, out ComplexLanes<T> third,
        out ComplexLanes<T> fourth)
        where T : unmanaged, ILanes<T>
    {
        T trace = z.Re + z.Re, norm = z.Norm;
        Remainder<T> a = default, b = default, e = default, f = default;
        for (double* c = _coefficients + 4 * (terms - 2); c >= _coefficients; c -= 8)
        {
            a.Step(trace, norm, c + 4, c);
            b.Step(trace, norm, c + 5, c + 1);
            e.Step(trace, norm, c + 6, c + 2);
            f.Step(trace, norm, c + 7, c + 3);
        }

        first = a.At(z);
        second = b.At(z);
        third = e.At(z);
        fourth = f.At(z);
    }

    private struct Remainder<T>
        where T : unmanaged, ILanes<T>
    {
        private T _odd, _even;

        [MethodImpl(Jit.Inline)]
        public void Step(T trace, T norm, double* odd, double* even)
        {
            _odd = T.MulAdd(trace, _even, T.MulSub(norm, _odd, *odd));
            _even = T.MulAdd(trace, _odd, T.MulSub(norm, _even, *even));
        }

        [MethodImpl(Jit.Inline)]
        public readonly ComplexLanes<T> At(ComplexLanes<T> z) => new(T.MulSub(z.Re, _odd, _even), z.Im * _odd);
    }
}
