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

    private static readonly Polynomials Plane = new(MostTerms, Terms(PlaneMoment, 0, 0), Terms(PlaneMoment, 1, 1));

    private static readonly Polynomials Volume =
        new(MostTerms, Terms(VolumeMoment, 0, 0), Terms(VolumeMoment, 1, 1), Terms(VolumeMoment, 1, 0), Terms(VolumeMoment, 0, 1));

    // By |y|, rounded up.
    private static readonly int[] PlaneTerms = TermsNeeded(PlaneMoment);
    private static readonly int[] VolumeTerms = TermsNeeded(VolumeMoment);

    /// <summary>Right for the elements whose |y| is at most <paramref name="radius"/>.</summary>
    public static void Evaluate<T>(ElementBatch batch, double scale, double radius)
        where T : unmanaged, ILanes<T>
    {
        int bound = radius < CoulombElements.SeriesRadius ? (int)radius + 1 : (int)CoulombElements.SeriesRadius;
        if (batch.Dimensions == 2)
        {
            SumInPlane<T>(batch, scale, Plane, PlaneTerms[bound]);
        }
        else
        {
            SumInVolume<T>(batch, scale, Volume, VolumeTerms[bound]);
        }
    }

    [MethodImpl(Jit.Loop)]
    private static void SumInPlane<T>(ElementBatch batch, double scale, Polynomials series, int terms)
        where T : unmanaged, ILanes<T>
    {
        for (int first = 0; first < batch.Count; first += T.Count)
        {
            Elements elements = batch[first];
            ComplexLanes<T> y = elements.Get<T>(Part.Argument);
            ComplexLanes<T> factor = Factor(elements, scale, y);
            series.At(y.Square(), terms, out ComplexLanes<T> sum, out ComplexLanes<T> shiftedOdd);
            elements.Set(Part.Shape, factor * sum);
            elements.Set(Part.ShapeFall, factor * ((T)0.5 * sum).Minus(y, shiftedOdd));
        }
    }

    [MethodImpl(Jit.Loop)]
    private static void SumInVolume<T>(ElementBatch batch, double scale, Polynomials series, int terms)
        where T : unmanaged, ILanes<T>
    {
        for (int first = 0; first < batch.Count; first += T.Count)
        {
            Elements elements = batch[first];
            ComplexLanes<T> y = elements.Get<T>(Part.Argument), factor = Factor(elements, scale, y);
            series.At(y.Square(), terms, out var even, out var shiftedOdd, out var odd, out var shiftedEven);
            ComplexLanes<T> sum = even.Plus(y, odd);
            elements.Set(Part.Shape, factor * sum);
            elements.Set(Part.ShapeFall, factor * ((T)0.5 * sum - shiftedEven.Plus(y, shiftedOdd)));
        }
    }

    // All that multiplies the sums. It is computed in their loop, where its roots run beside their multiply-adds.
    [MethodImpl(Jit.Inline)]
    private static ComplexLanes<T> Factor<T>(Elements elements, double scale, ComplexLanes<T> y)
        where T : unmanaged, ILanes<T>
    {
        ComplexLanes<T> amplitude = (T)scale * elements.Get<T>(Part.Prefactor) * elements.Get<T>(Part.Width).InverseRoot();
        elements.Set(Part.Amplitude, amplitude);
        return amplitude * elements.Get<T>(Part.Exponent).Plus(-0.5, y).Exp();
    }

    // The even or the odd terms of Σ m_(k + shift) yᵏ/k!, by their power of y².
    private static Func<int, double> Terms(Func<int, double> moment, int parity, int shift) =>
        j => moment(2 * j + parity + shift) / Factorial(2 * j + parity);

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
