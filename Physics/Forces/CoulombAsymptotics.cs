using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>The F and G of <see cref="CoulombElements"/> for large arguments, with either sign of Re y.</summary>
/// <remarks>
/// Each end of the integral gives a term. With x = 1/y and σ the sign of Im y (DLMF 10.40.5 and 7.12.1):
/// <code>
///   plane    F = √(πx)/2 · [P₀(x) + iσ e^(−y) P₀(−x)],   G = √(πx)/4 · [(P₀ − P₁)(x) + iσ e^(−y) (P₀ + P₁)(−x)]
///   volume   F = √(πx)/2 − e^(−y) x Q(x)/2,              G = (F − e^(−y)) x/2
/// </code>
/// A term of P_ν is the one before it times x ((2k − 1)² − 4ν²)/4k, and a term of Q the one before it times x (½ − k).
/// </remarks>
internal static class CoulombAsymptotics
{
    private const double SquaredRadius = CoulombElements.SeriesRadius * CoulombElements.SeriesRadius;
    private const double HalfRootPi = 0.886226925452758;

    private static readonly PolynomialPair P0 = EvenAndOdd(8, k => (2 * k - 1.0) * (2 * k - 1) / (4 * k));
    private static readonly PolynomialPair P1 = EvenAndOdd(8, k => ((2 * k - 1.0) * (2 * k - 1) - 4) / (4 * k));
    private static readonly PolynomialPair Q = EvenAndOdd(10, k => 0.5 - k);

    /// <summary>Replaces the power series' values beyond its radius.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Evaluate<T>(ElementBatch batch)
        where T : unmanaged, ILanes<T>
    {
        for (int first = 0; first < batch.Count; first += T.Count)
        {
            Elements elements = batch[first];
            if (T.Any(elements.Get<T>(Part.Argument).Norm > SquaredRadius))
            {
                Exponentiate<T>(elements, out ComplexLanes<T> plain, out ComplexLanes<T> decayed, out ComplexLanes<T> root);
                if (batch.Dimensions == 2)
                {
                    SumInPlane(elements, in plain, in decayed, in root);
                }
                else
                {
                    SumInVolume(elements, in plain, in decayed, in root);
                }
            }
        }
    }

    // e^Exponent, e^(Exponent − y) and the principal root of x.
    [MethodImpl(Jit.Loop)]
    private static void Exponentiate<T>(Elements elements, out ComplexLanes<T> plain, out ComplexLanes<T> decayed, out ComplexLanes<T> root)
        where T : unmanaged, ILanes<T>
    {
        ComplexLanes<T> y = elements.Get<T>(Part.Argument), exponent = elements.Get<T>(Part.Exponent);
        ComplexLanes<T> mirrored = new ComplexLanes<T>(T.Abs(y.Re), T.Abs(y.Im)).InverseRoot();
        T left = y.Re < default(T);
        root = new(T.Select(left, -mirrored.Im, mirrored.Re), T.Select(left, -mirrored.Re, mirrored.Im) ^ (y.Im & -0.0));
        plain = exponent.Exp();
        decayed = (exponent - y).Exp();
    }

    [MethodImpl(Jit.Loop)]
    private static void SumInPlane<T>(Elements elements, in ComplexLanes<T> plain, in ComplexLanes<T> decayed, in ComplexLanes<T> root)
        where T : unmanaged, ILanes<T>
    {
        ComplexLanes<T> y = elements.Get<T>(Part.Argument), x = root.Square(), squared = x.Square();
        P0.At(squared, P0.Terms, out ComplexLanes<T> even0, out ComplexLanes<T> odd0);
        P1.At(squared, P1.Terms, out ComplexLanes<T> even1, out ComplexLanes<T> odd1);
        T sign = y.Im & -0.0;
        ComplexLanes<T> turned = new(-decayed.Im ^ sign, decayed.Re ^ sign), sum = plain + turned, difference = plain - turned;
        ComplexLanes<T> scale = (T)HalfRootPi * root;
        ComplexLanes<T> zeroth = (sum * even0).Plus(difference, x * odd0), first = (difference * even1).Plus(sum, x * odd1);
        Enter(elements, y, scale * zeroth, (T)0.5 * scale * (zeroth - first));
    }

    [MethodImpl(Jit.Loop)]
    private static void SumInVolume<T>(Elements elements, in ComplexLanes<T> plain, in ComplexLanes<T> decayed, in ComplexLanes<T> root)
        where T : unmanaged, ILanes<T>
    {
        ComplexLanes<T> x = root.Square(), half = (T)0.5 * x;
        Q.At(x.Square(), Q.Terms, out ComplexLanes<T> even, out ComplexLanes<T> odd);
        ComplexLanes<T> shape = ((T)HalfRootPi * root * plain).Minus(decayed * half, even.Plus(x, odd));
        Enter(elements, elements.Get<T>(Part.Argument), shape, (shape - decayed) * half);
    }

    [MethodImpl(Jit.Inline)]
    private static void Enter<T>(Elements elements, ComplexLanes<T> y, ComplexLanes<T> shape, ComplexLanes<T> fall)
        where T : unmanaged, ILanes<T>
    {
        T far = y.Norm > SquaredRadius;
        elements.Set(Part.Shape, elements.Get<T>(Part.Shape).Unless(far, shape));
        elements.Set(Part.ShapeFall, elements.Get<T>(Part.ShapeFall).Unless(far, fall));
    }

    private static PolynomialPair EvenAndOdd(int terms, Func<int, double> ratio)
    {
        double Coefficient(int k) => k == 0 ? 1 : Coefficient(k - 1) * ratio(k);
        return new(terms, j => Coefficient(2 * j), j => Coefficient(2 * j + 1));
    }
}
