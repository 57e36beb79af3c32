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
    private const double NegligibleDecay = 23;
    private const double HalfRootPi = 0.886226925452758;

    private static readonly Polynomials P =
        new(8, [.. EvenAndOdd(k => Math.Pow(2 * k - 1, 2) / (4 * k)), .. EvenAndOdd(k => (Math.Pow(2 * k - 1, 2) - 4) / (4 * k))]);

    private static readonly Polynomials Q = new(10, EvenAndOdd(k => 0.5 - k));

    /// <summary>Replaces the power series' values beyond its radius.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Evaluate<T>(ElementBatch batch)
        where T : unmanaged, ILanes<T>
    {
        // Listing the vectors first keeps a branch that nothing can predict out of the loops.
        Span<int> far = stackalloc int[batch.Count / T.Count + 1];
        int count = 0;
        for (int first = 0; first < batch.Count; first += T.Count)
        {
            far[count] = first;
            count += T.Any(batch[first].Get<T>(Part.Argument).Norm > SquaredRadius) ? 1 : 0;
        }

        PrepareNearEnd<T>(batch, far[..count]);
        PrepareFarEnd<T>(batch, far[..count]);
        if (batch.Dimensions == 2)
        {
            SumInPlane<T>(batch, far[..count]);
        }
        else
        {
            SumInVolume<T>(batch, far[..count]);
        }
    }

    // The principal root of x, and e^Exponent.
    [MethodImpl(Jit.Loop)]
    private static void PrepareNearEnd<T>(ElementBatch batch, ReadOnlySpan<int> vectors)
        where T : unmanaged, ILanes<T>
    {
        foreach (int first in vectors)
        {
            Elements elements = batch[first];
            ComplexLanes<T> y = elements.Get<T>(Part.Argument), mirrored = new ComplexLanes<T>(T.Abs(y.Re), T.Abs(y.Im)).InverseRoot();
            T left = y.Re < default(T), im = T.Select(left, -mirrored.Re, mirrored.Im) ^ (y.Im & -0.0);
            elements.Set<T>(Part.Root, new(T.Select(left, -mirrored.Im, mirrored.Re), im));
            elements.Set(Part.Plain, elements.Get<T>(Part.Exponent).Exp());
        }
    }

    // e^(Exponent − y). In a cold gas y is nearly real, and this is below the series' own error.
    [MethodImpl(Jit.Loop)]
    private static void PrepareFarEnd<T>(ElementBatch batch, ReadOnlySpan<int> vectors)
        where T : unmanaged, ILanes<T>
    {
        foreach (int first in vectors)
        {
            Elements elements = batch[first];
            ComplexLanes<T> y = elements.Get<T>(Part.Argument), decayed = default;
            T counts = (y.Norm > SquaredRadius) & (y.Re < NegligibleDecay);
            elements.Set(Part.Decayed, T.Any(counts) ? decayed.Unless(counts, (elements.Get<T>(Part.Exponent) - y).Exp()) : decayed);
        }
    }

    [MethodImpl(Jit.Loop)]
    private static void SumInPlane<T>(ElementBatch batch, ReadOnlySpan<int> vectors)
        where T : unmanaged, ILanes<T>
    {
        Polynomials series = P;
        foreach (int first in vectors)
        {
            Elements elements = batch[first];
            ComplexLanes<T> root = elements.Get<T>(Part.Root), x = root.Square();
            series.At(x.Square(), series.Terms, out var even0, out var odd0, out var even1, out var odd1);
            ComplexLanes<T> plain = elements.Get<T>(Part.Plain), decayed = elements.Get<T>(Part.Decayed);
            T sign = elements.Get<T>(Part.Argument).Im & -0.0;
            ComplexLanes<T> turned = new(-decayed.Im ^ sign, decayed.Re ^ sign), sum = plain + turned, difference = plain - turned;
            ComplexLanes<T> zeroth = (sum * even0).Plus(difference, x * odd0), firstOrder = (difference * even1).Plus(sum, x * odd1);
            Enter(elements, (T)HalfRootPi * root * elements.Get<T>(Part.Amplitude), zeroth, (T)0.5 * (zeroth - firstOrder));
        }
    }

    [MethodImpl(Jit.Loop)]
    private static void SumInVolume<T>(ElementBatch batch, ReadOnlySpan<int> vectors)
        where T : unmanaged, ILanes<T>
    {
        Polynomials series = Q;
        foreach (int first in vectors)
        {
            Elements elements = batch[first];
            ComplexLanes<T> root = elements.Get<T>(Part.Root), x = root.Square(), half = (T)0.5 * x;
            ComplexLanes<T> decayed = elements.Get<T>(Part.Decayed);
            series.At(x.Square(), series.Terms, out ComplexLanes<T> even, out ComplexLanes<T> odd);
            ComplexLanes<T> shape = ((T)HalfRootPi * root * elements.Get<T>(Part.Plain)).Minus(decayed * half, even.Plus(x, odd));
            Enter(elements, elements.Get<T>(Part.Amplitude), shape, (shape - decayed) * half);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Enter<T>(Elements elements, ComplexLanes<T> factor, ComplexLanes<T> shape, ComplexLanes<T> fall)
        where T : unmanaged, ILanes<T>
    {
        T far = elements.Get<T>(Part.Argument).Norm > SquaredRadius;
        elements.Set(Part.Shape, elements.Get<T>(Part.Shape).Unless(far, factor * shape));
        elements.Set(Part.ShapeFall, elements.Get<T>(Part.ShapeFall).Unless(far, factor * fall));
    }

    private static Func<int, double>[] EvenAndOdd(Func<int, double> ratio)
    {
        double Coefficient(int k) => k == 0 ? 1 : Coefficient(k - 1) * ratio(k);
        return [j => Coefficient(2 * j), j => Coefficient(2 * j + 1)];
    }
}
