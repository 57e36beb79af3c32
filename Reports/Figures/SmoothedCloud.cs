using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Reports.Figures;

/// <summary>
/// A density that was counted in the cells of a half or a quarter plane, as a smooth function of the whole plane. Mirrored noise
/// looks like a crystal, so the noisier the cells, the wider the Gaussian that blurs them.
/// </summary>
internal sealed class SmoothedCloud
{
    // The noise that is left after the blur, as a share of the cloud's typical density.
    private const double WantedNoise = 0.03;
    private const double MostNoise = 0.05;

    // The limits of the blur, in cells.
    private const double Sharpest = 0.6;
    private const double Softest = 3;

    // The picture ends where the density has fallen to this share of its peak.
    private const double Dark = 0.02;

    private readonly IReadOnlyList<double> _xs;
    private readonly (double Y, double Weight, double[] Densities)[] _rows;
    private readonly double _blurInY;
    private readonly double _lastY;

    /// <param name="cloud">With the axes y and x.</param>
    /// <param name="isOfRings">Whether a cell is a ring about the x axis, which holds counts in proportion to its radius.</param>
    public SmoothedCloud(Comparison cloud, bool isOfRings)
    {
        (IReadOnlyList<double> ys, IReadOnlyList<double> xs) = (cloud.Axes[0].Values, cloud.Axes[1].Values);
        (double cell, double cellInY, bool isQuarter) = (xs[1] - xs[0], ys[1] - ys[0], xs[0] > 0);
        double[] Whole(IEnumerable<double> row, int sign) => isQuarter ? [.. row.Reverse().Select(at => sign * at), .. row] : [.. row];
        _xs = Whole(xs, sign: -1);
        _rows =
        [
            .. from row in ys.Zip(cloud.Values.Chunk(xs.Count))
               from y in new[] { row.First, -row.First }.Distinct()
               let weight = isOfRings ? Math.Max(Math.Abs(y), cell / 4) : 1
               select (y, weight, Whole(row.Second.Select(at => at.Measured?.Mean ?? 0), sign: 1)),
        ];

        // Both are weighted with the density. A Gaussian of σ cells averages 4πσ² of them. A cell that too few samples reach
        // has no error, and is about all noise.
        Estimate[] cells = [.. cloud.Values.Select(value => value.Measured ?? default)];
        double ofOneCell = cells.Sum(at => at.Mean * (at.Error ?? at.Mean)) / cells.Sum(at => at.Mean * at.Mean);
        double noise = ofOneCell / Math.Sqrt(4 * Math.PI);
        double width = Math.Clamp(noise / WantedNoise, Sharpest, Softest);
        (Blur, _blurInY, Noise) = (width * cell, width * cellInY, noise / width);
        _lastY = ys[^1];
    }

    /// <summary>The Gaussian's standard deviation along x, as a length.</summary>
    public double Blur { get; }

    /// <summary>The noise that the blur leaves, as a share of the typical density.</summary>
    public double Noise { get; }

    /// <summary>Whether even the widest blur leaves spots that are only noise.</summary>
    public bool IsTooNoisy => Noise > MostNoise;

    /// <summary>Half the side of the square that is worth showing.</summary>
    public double Extent
    {
        get
        {
            (double Reach, double Density)[] probes =
                [.. _rows.SelectMany(row => _xs.Select(x => (Math.Max(Math.Abs(x), row.Y), At(x, row.Y))))];
            double peak = probes.Max(probe => probe.Density);
            double reach = probes.Where(probe => probe.Density >= Dark * peak).Max(probe => probe.Reach);
            return Math.Min(Math.Max(_xs[^1], _lastY), 1.1 * reach);
        }
    }

    /// <summary>It is 0 beyond the cells, where a colder cloud is drawn to the extent of a hotter one.</summary>
    public double At(double x, double y)
    {
        if (Math.Abs(x) > _xs[^1] + Blur || Math.Abs(y) > _lastY + _blurInY)
        {
            return 0;
        }

        static double Kernel(double offset, double blur) => Math.Exp(-0.5 * offset * offset / (blur * blur));
        double[] across = [.. _xs.Select(centre => Kernel(centre - x, Blur))];
        double sum = 0, weights = 0;
        foreach ((double centre, double weight, double[] densities) in _rows)
        {
            double share = weight * Kernel(centre - y, _blurInY);
            weights += share;
            for (int i = 0; i < across.Length; i++)
            {
                sum += share * across[i] * densities[i];
            }
        }

        return Math.Max(0, sum / (weights * across.Sum()));
    }
}
