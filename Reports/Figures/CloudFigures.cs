using MathNet.Numerics.Interpolation;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Figures;

/// <summary>The other fermions as seen from one that is held fixed, where shells and a crystal show that the round density hides.</summary>
internal sealed class CloudFigures(SweepResults results) : Drawing(results)
{
    private const int TemperaturesOfACurve = 3;

    // The picture ends where the density has fallen to this share of its peak.
    private const double Dark = 0.01;

    // Pixels along each side. Viewers differ in how they would stretch the measured grid itself.
    private const int Pixels = 97;

    /// <summary>The coldest point of each curve first, where the most is to be seen.</summary>
    public IEnumerable<Figure> All() => (
        from curve in Results.Curves
        from entry in curve.Points.Where(point => point.Find(Observable.ConditionalDensity) is not null)
            .AtMost(TemperaturesOfACurve).Index()
        orderby entry.Index
        select (Curve: curve, Point: entry.Item)).Take(MostOfAKind)
        .Select((entry, index) => Cloud(entry.Curve, entry.Point).Numbered(index) with { IsFolded = index > 2 });

    /// <summary>The density at any place of the plane, from its measured half.</summary>
    private static Func<double, double> AlongY(Comparison cloud, double x)
    {
        (IReadOnlyList<double> ys, IReadOnlyList<double> xs) = (cloud.Axes[0].Values, cloud.Axes[1].Values);
        double[] column =
        [
            .. cloud.Values.Select(value => value.Measured?.Mean ?? 0).Chunk(xs.Count)
                .Select(row => x < xs[0] || x > xs[^1] ? 0 : CubicSpline.InterpolateNatural(xs, row).Interpolate(x)),
        ];
        (double Y, double Value)[] mirrored =
            [.. ys.Zip(column).Where(at => at.First > 0).Select(at => (-at.First, at.Second)), .. ys.Zip(column)];
        CubicSpline spline = CubicSpline.InterpolateNatural(mirrored.Select(at => at.Y), mirrored.Select(at => at.Value));
        return y => Math.Abs(y) > ys[^1] ? 0 : Math.Max(0, spline.Interpolate(y));
    }

    private static double Extent(Comparison cloud)
    {
        (IReadOnlyList<double> ys, IReadOnlyList<double> xs) = (cloud.Axes[0].Values, cloud.Axes[1].Values);
        double peak = cloud.Values.Max(value => value.Measured?.Mean) ?? 0;
        double lit = cloud.Values.Select((value, i) => value.Measured?.Mean >= Dark * peak
            ? Math.Max(Math.Abs(xs[i % xs.Count]), ys[i / xs.Count])
            : 0).Max();
        return Math.Clamp(1.1 * lit, xs[^1] / 4, xs[^1]);
    }

    private Figure Cloud(Curve curve, PointOutcome point)
    {
        Comparison cloud = point.Find(Observable.ConditionalDensity)!;
        double extent = Extent(cloud);
        double[] places = [.. Grid(-extent, extent, Pixels - 1)];
        double[,] picture = new double[Pixels, Pixels];
        foreach ((int i, double x) in places.Index())
        {
            Func<double, double> density = AlongY(cloud, x);
            foreach ((int j, double y) in places.Index())
            {
                picture[i, j] = density(y);
            }
        }

        Chart chart = new Chart(
                "Around one fixed fermion" + MeanFieldMark([point], cloud.Name), AxisTitle("x", cloud.Axes[1].Dimension),
                AxisTitle("y", cloud.Axes[0].Dimension), $"{Title(curve)}, {At(point.Temperature)}")
            .Map(AxisTitle("density of the others", cloud.Dimension), picture, extent)
            .Mark(point.Scalar(Observable.FixedRadius).Measured?.Mean ?? 0, 0);
        return new Figure(
            "cloud",
            "The density of the other fermions while one is at the blue dot"
            + (point.System.Dimensions == 3 ? ", in a slab through the centre." : ".")
            + " Rings are shells; separate spots on a ring are a crystal. The measured grid is interpolated.",
            chart);
    }
}
