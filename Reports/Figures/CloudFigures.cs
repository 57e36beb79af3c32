using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Figures;

/// <summary>The other fermions as seen from one that is held fixed, where shells and a crystal show that the round density hides.</summary>
internal sealed class CloudFigures(SweepResults results) : Drawing(results)
{
    private const int TemperaturesOfACurve = 3;

    // Pixels along each side. Viewers differ in how they would stretch the measured grid itself.
    private const int Pixels = 97;

    /// <summary>The coldest point of each curve first, where the most is to be seen.</summary>
    public IEnumerable<Figure> All() => (
        from curve in Results.Curves
        from entry in curve.Points.Where(HasCloud).AtMost(TemperaturesOfACurve).Index()
        orderby entry.Index
        select (Curve: curve, Point: entry.Item)).Take(MostOfAKind)
        .Select((entry, index) => Cloud(entry.Curve, entry.Point).Numbered(index) with { IsFolded = index > 2 });

    private static bool HasCloud(PointOutcome point) =>
        point.Find(Observable.ConditionalDensity)?.Values.Any(value => value.Measured?.Mean > 0) == true;

    private Figure Cloud(Curve curve, PointOutcome point)
    {
        Comparison cloud = point.Find(Observable.ConditionalDensity)!;
        var smooth = new SmoothedCloud(cloud, point.System.Dimensions);
        double[] places = [.. Grid(-smooth.Extent, smooth.Extent, Pixels - 1)];
        double[,] picture = new double[Pixels, Pixels];
        foreach ((int i, double x) in places.Index())
        {
            foreach ((int j, double y) in places.Index())
            {
                picture[i, j] = smooth.At(x, y);
            }
        }

        Chart chart = new Chart(
                "Around one fixed fermion" + MeanFieldMark([point], cloud.Name), AxisTitle("x", cloud.Axes[1].Dimension),
                AxisTitle("y", cloud.Axes[0].Dimension), $"{Title(curve)}, {At(point)}{DoubtMark(point, cloud.Name)}")
            .Map(AxisTitle("density of the others", cloud.Dimension), picture, smooth.Extent)
            .Mark(point.Scalar(Observable.FixedRadius).Measured?.Mean ?? 0, 0);
        return new Figure(
            "cloud",
            "The density of the other fermions while one is at the blue dot"
            + (point.System.Dimensions == 3 ? ", in a plane through the centre." : ".")
            + $" It is mirrored in y and blurred over {Notation.Significant(smooth.Blur, 2)} "
            + Notation.Unit(Results.Study, cloud.Axes[1].Dimension)
            + (smooth.Noise is { } noise ? $", which leaves a noise of about {Notation.Format(100 * noise, "F0")} %." : ".")
            + " Rings are shells; spots on a ring that stand well out of the noise are a crystal.",
            chart);
    }
}
