using MathNet.Numerics.Integration;

namespace OrleansThermostat.Physics.Forces;

/// <summary>The potential λ/√(r² + z²) as a sum of Gaussians, for packets between which its element has no closed form.</summary>
/// <remarks>It is the integral of (2λ/√π) exp(−t²(r² + z²)) over t from 0 to ∞, and each node of a quadrature is one Gaussian.</remarks>
internal static class CoulombGaussians
{
    // The trapezoidal rule in ln t misses by 2√2 exp(−π²/2h) at any distance, which is 1.5e-4 with this step h.
    private const double Step = 0.5;

    // The nodes from t = 0.01 to 20 stay single. All wider ones merge into one Gaussian, and so do all narrower ones.
    private const int Widest = -9, Narrowest = 6, Merged = 40;

    /// <summary>At most 18 Gaussians. They give the energy to 2e-4 of it, for pairs from 0.2 to 20 oscillator lengths apart.</summary>
    public static IEnumerable<IPacketForce> Of(double strength, double softening, int dimensions)
    {
        GaussianForce Node(int index)
        {
            double t = Math.Exp(Step * index);
            return new(2 * strength / Math.Sqrt(Math.PI) * Step * t * Math.Exp(-t * t * softening * softening), Range: 1 / t);
        }

        GaussianForce[] Nodes(int first, int count) => [.. Enumerable.Range(first, count).Select(Node)];
        GaussianForce[] terms =
        [
            MergedAtTheOrigin(Nodes(Widest - Merged, Merged)),
            .. Nodes(Widest, Narrowest - Widest + 1),
            MergedByIntegral(Nodes(Narrowest + 1, Merged), dimensions),
        ];

        // A thick layer leaves nothing of the narrow ones, and the merging of nothing gives no number.
        double largest = terms.Max(term => Math.Abs(term.Strength));
        return terms.Where(term => Math.Abs(term.Strength) > 1e-12 * largest);
    }

    /// <summary>A few Gaussians that follow λ/r roughly, but exactly for packets at one place with the summed width w.</summary>
    /// <remarks>With t² = u²/w(1 − u²), they are the nodes of Gauss's rule for the integral of <see cref="CoulombElements"/>.</remarks>
    public static IEnumerable<GaussianForce> Rough(double strength, int dimensions, int count, double width)
    {
        var legendre = new GaussLegendreRule(-1, 1, 2 * count);
        for (int node = 0; node < count; node++)
        {
            (double u, double weight) = dimensions == 2
                ? (Math.Cos(Math.PI * (node + 0.5) / (2 * count)), Math.PI / (2 * count))
                : (Math.Abs(legendre.GetAbscissa(node)), legendre.GetWeight(node));
            double rest = 1 - u * u;
            yield return new(2 * strength * weight / Math.Sqrt(Math.PI * width * Math.Pow(rest, dimensions)), Math.Sqrt(width * rest) / u);
        }
    }

    /// <summary>A cloud sees only the tops of such wide Gaussians. So one with their height and their curvature will do.</summary>
    private static GaussianForce MergedAtTheOrigin(GaussianForce[] terms)
    {
        double height = terms.Sum(term => term.Strength), curvature = terms.Sum(term => term.Strength / (term.Range * term.Range));
        return new(height, Math.Sqrt(height / curvature));
    }

    /// <summary>A packet cannot resolve such narrow Gaussians. So one with their integral and their second moment will do.</summary>
    private static GaussianForce MergedByIntegral(GaussianForce[] terms, int dimensions)
    {
        double Moment(int power) => terms.Sum(term => term.Strength * Math.Pow(term.Range, dimensions + power));
        double range = Math.Sqrt(Moment(2) / Moment(0));
        return new(Moment(0) / Math.Pow(range, dimensions), range);
    }
}
