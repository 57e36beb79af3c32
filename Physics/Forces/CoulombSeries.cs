using System.Runtime.CompilerServices;
using MathNet.Numerics;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>The F and G of <see cref="CoulombElements"/> for small arguments.</summary>
/// <remarks>
/// Expanding about u² = ½ halves the terms, and the digits that cancel on the imaginary axis:
/// <code>
///   F = e^(−y/2) Σ m_k yᵏ/k!,   G = F/2 − e^(−y/2) Σ m_(k+1) yᵏ/k!,   m_k = ∫ (½ − u²)ᵏ
/// </code>
/// Even and odd powers are polynomials in y². In two dimensions the odd moments vanish, which leaves I₀(y/2) and I₁(y/2).
/// </remarks>
internal static class CoulombSeries
{
    private const int MostTerms = 26;
    private const double Truncation = 1e-11;

    private static readonly PolynomialPair PlaneEven = EvenMoments(PlaneMoment);
    private static readonly PolynomialPair VolumeEven = EvenMoments(VolumeMoment);
    private static readonly PolynomialPair VolumeOdd = new(
        MostTerms, j => VolumeMoment(2 * j + 1) / Factorial(2 * j + 1), j => VolumeMoment(2 * j + 1) / Factorial(2 * j));

    // By |y|, rounded up.
    private static readonly int[] PlaneTerms = TermsNeeded(PlaneMoment);
    private static readonly int[] VolumeTerms = TermsNeeded(VolumeMoment);

    /// <summary>Right for the elements whose |y| is at most <paramref name="radius"/>.</summary>
    public static void Evaluate<T>(ElementBatch batch, double radius)
        where T : unmanaged, ILanes<T>
    {
        int bound = radius < CoulombElements.SeriesRadius ? (int)radius + 1 : (int)CoulombElements.SeriesRadius;
        if (batch.Dimensions == 2)
        {
            SumInPlane<T>(batch, PlaneEven, PlaneTerms[bound]);
        }
        else
        {
            SumInVolume<T>(batch, VolumeEven, VolumeOdd, VolumeTerms[bound]);
        }

        Scale<T>(batch);
    }

    [MethodImpl(Jit.Loop)]
    private static void SumInPlane<T>(ElementBatch batch, PolynomialPair even, int terms)
        where T : unmanaged, ILanes<T>
    {
        for (int first = 0; first < batch.Count; first += T.Count)
        {
            Elements elements = batch[first];
            ComplexLanes<T> y = elements.Get<T>(Part.Argument);
            even.At(y.Square(), terms, out ComplexLanes<T> sum, out ComplexLanes<T> shiftedOdd);
            elements.Set(Part.Shape, sum);
            elements.Set(Part.ShapeFall, ((T)0.5 * sum).Minus(y, shiftedOdd));
        }
    }

    [MethodImpl(Jit.Loop)]
    private static void SumInVolume<T>(ElementBatch batch, PolynomialPair even, PolynomialPair odd, int terms)
        where T : unmanaged, ILanes<T>
    {
        for (int first = 0; first < batch.Count; first += T.Count)
        {
            Elements elements = batch[first];
            ComplexLanes<T> y = elements.Get<T>(Part.Argument), squared = y.Square();
            even.At(squared, terms, out ComplexLanes<T> sumEven, out ComplexLanes<T> shiftedOdd);
            odd.At(squared, terms, out ComplexLanes<T> sumOdd, out ComplexLanes<T> shiftedEven);
            ComplexLanes<T> sum = sumEven.Plus(y, sumOdd);
            elements.Set(Part.Shape, sum);
            elements.Set(Part.ShapeFall, (T)0.5 * sum - shiftedEven.Plus(y, shiftedOdd));
        }
    }

    [MethodImpl(Jit.Loop)]
    private static void Scale<T>(ElementBatch batch)
        where T : unmanaged, ILanes<T>
    {
        for (int first = 0; first < batch.Count; first += T.Count)
        {
            Elements elements = batch[first];
            ComplexLanes<T> factor = elements.Get<T>(Part.Exponent).Plus(-0.5, elements.Get<T>(Part.Argument)).Exp();
            elements.Set(Part.Shape, factor * elements.Get<T>(Part.Shape));
            elements.Set(Part.ShapeFall, factor * elements.Get<T>(Part.ShapeFall));
        }
    }

    private static PolynomialPair EvenMoments(Func<int, double> moment) =>
        new(MostTerms, j => moment(2 * j) / Factorial(2 * j), j => moment(2 * j + 2) / Factorial(2 * j + 1));

    private static double PlaneMoment(int k) => k == 0 ? Math.PI / 2 : k == 1 ? 0 : PlaneMoment(k - 2) * (k - 1) / (4 * k);

    // By parts, with u as the integral of 1.
    private static double VolumeMoment(int k) =>
        k == 0 ? 1 : (Math.ScaleB(k % 2 == 0 ? 1 : -1, -k) + k * VolumeMoment(k - 1)) / (2 * k + 1);

    private static double Factorial(int k) => SpecialFunctions.Factorial(k);

    private static int[] TermsNeeded(Func<int, double> moment) =>
    [
        .. from radius in Enumerable.Range(0, (int)CoulombElements.SeriesRadius + 1)
           select Enumerable.Range(1, MostTerms / 2).Select(half => 2 * half)
               .FirstOrDefault(j => moment(2 * j) * Math.Pow(radius, 2 * j) / Factorial(2 * j) < Truncation, MostTerms),
    ];
}
