using System.Runtime.CompilerServices;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>Two polynomials with real coefficients, evaluated side by side at a complex argument.</summary>
/// <remarks>
/// Dividing by the real quadratic that has z as a root takes two multiply-adds a term, where Horner's rule takes four
/// (Knuth, The Art of Computer Programming 2, 4.6.4).
/// </remarks>
internal sealed unsafe class PolynomialPair : Workspace
{
    private readonly double* _coefficients;

    /// <summary>Takes the coefficients of zᵏ for k from 0 to below an even number of terms.</summary>
    public PolynomialPair(int terms, Func<int, double> first, Func<int, double> second)
    {
        Terms = terms;
        _coefficients = New<double>(2 * terms);
        for (int k = 0; k < terms; k++)
        {
            (_coefficients[2 * k], _coefficients[2 * k + 1]) = (first(k), second(k));
        }
    }

    public int Terms { get; }

    /// <summary>The sums of the lowest terms, an even number of them.</summary>
    [MethodImpl(Jit.Inline)]
    public void At<T>(ComplexLanes<T> z, int terms, out ComplexLanes<T> first, out ComplexLanes<T> second)
        where T : unmanaged, ILanes<T>
    {
        T trace = z.Re + z.Re, norm = z.Norm, firstOdd = default, firstEven = default, secondOdd = default, secondEven = default;
        for (double* c = _coefficients + 2 * terms - 4; c >= _coefficients; c -= 4)
        {
            firstOdd = T.MulAdd(trace, firstEven, T.MulSub(norm, firstOdd, c[2]));
            secondOdd = T.MulAdd(trace, secondEven, T.MulSub(norm, secondOdd, c[3]));
            firstEven = T.MulAdd(trace, firstOdd, T.MulSub(norm, firstEven, c[0]));
            secondEven = T.MulAdd(trace, secondOdd, T.MulSub(norm, secondEven, c[1]));
        }

        first = new(T.MulSub(z.Re, firstOdd, firstEven), z.Im * firstOdd);
        second = new(T.MulSub(z.Re, secondOdd, secondEven), z.Im * secondOdd);
    }
}
