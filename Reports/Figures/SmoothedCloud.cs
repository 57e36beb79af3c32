using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Reports.Figures;

/// <summary>
/// A density that was counted in the cells of a half plane, as a smooth function of the whole plane. Mirrored noise looks like a
/// crystal, so the noisier the cells, the wider the Gaussian that blurs them.
/// </summary>
internal sealed class SmoothedCloud
{
    // The noise that may be left, as a share of the cloud's typical density, and the limits of the blur in cells.
    private const double WantedNoise = 0.03;
    private const double Sharpest = 0.6;
    private const double Softest = 2.2;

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
        bool hasErrors = cells.Any(at => at.Error is not null);
        double noise = cells.Sum(at => at.Mean * (at.Error ?? (hasErrors ? at.Mean : 0))) / cells.Sum(at => at.Mean * at.Mean) / Math.Sqrt(
            4 * Math.PI);
        double width = double.IsFinite(noise) ? Math.Clamp(noise / WantedNoise, Sharpest, Softest) : Sharpest;
        (Blur, Noise) = (width * cell, noise / width > 0 ? noise / width : null);

        (double Reach, double Density)[] probes =
            [.. _rows.SelectMany(row => _xs.Select(x => (Math.Max(Math.Abs(x), row.Y), At(x, row.Y))))];
        double peak = probes.Max(probe => probe.Density);
        Extent = Math.Min(_xs[^1], 1.1 * probes.Where(probe => probe.Density >= Dark * peak).Max(probe => probe.Reach));
    }

    /// <summary>The Gaussian's standard deviation, as a length.</summary>
    public double Blur { get; }

    /// <summary>What is left of it, as a share of the typical density; null if the cells have no errors.</summary>
    public double? Noise { get; }

    /// <summary>Half the side of the square that is worth showing.</summary>
    public double Extent { get; }

    public double At(double x, double y)
    {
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
