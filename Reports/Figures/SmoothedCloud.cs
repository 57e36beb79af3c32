using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Reports.Figures;

/// <summary>
/// A density that was counted in the cells of a half plane, as a smooth function of the whole plane. Mirrored noise looks like a
/// crystal, so the noisier the cells, the wider the Gaussian that blurs them.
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

    public SmoothedCloud(Comparison cloud, int dimensions)
    {
        _xs = cloud.Axes[1].Values;
        double cell = _xs[1] - _xs[0];

        // In space a cell is a ring about the x axis, which holds counts in proportion to its radius.
        _rows =
        [
            .. from row in cloud.Axes[0].Values.Zip(cloud.Values.Chunk(_xs.Count))
               from y in new[] { row.First, -row.First }.Distinct()
               select (y, dimensions == 3 ? Math.Max(Math.Abs(y), cell / 4) : 1,
                   Array.ConvertAll(row.Second, at => at.Measured?.Mean ?? 0)),
        ];

        // Both are weighted with the density. A Gaussian of σ cells averages 4πσ² of them. A cell that too few samples reach
        // has no error, and is about all noise.
        Estimate[] cells = [.. cloud.Values.Select(value => value.Measured ?? default)];
        double ofOneCell = cells.Sum(at => at.Mean * (at.Error ?? at.Mean)) / cells.Sum(at => at.Mean * at.Mean);
        double noise = ofOneCell / Math.Sqrt(4 * Math.PI);
        double width = Math.Clamp(noise / WantedNoise, Sharpest, Softest);
        (Blur, Noise) = (width * cell, noise / width);
    }

    /// <summary>The Gaussian's standard deviation, as a length.</summary>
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
            return Math.Min(_xs[^1], 1.1 * probes.Where(probe => probe.Density >= Dark * peak).Max(probe => probe.Reach));
        }
    }

    /// <summary>It is 0 beyond the cells, where a colder cloud is drawn to the extent of a hotter one.</summary>
    public double At(double x, double y)
    {
        if (Math.Max(Math.Abs(x), Math.Abs(y)) > _xs[^1] + Blur)
        {
            return 0;
        }

        double Kernel(double offset) => Math.Exp(-0.5 * offset * offset / (Blur * Blur));
        double[] across = [.. _xs.Select(centre => Kernel(centre - x))];
        double sum = 0, weights = 0;
        foreach ((double centre, double weight, double[] densities) in _rows)
        {
            double share = weight * Kernel(centre - y);
            weights += share;
            for (int i = 0; i < across.Length; i++)
            {
                sum += share * across[i] * densities[i];
            }
        }

        return Math.Max(0, sum / (weights * across.Sum()));
    }
}
