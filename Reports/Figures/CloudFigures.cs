using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;
using OrleansThermostat.Reports.Summaries;

namespace OrleansThermostat.Reports.Figures;

/// <summary>The other fermions as seen from one that is held fixed, where shells and a crystal show that the round density hides.</summary>
/// <remarks>A trap that is not round hides nothing, so there the picture is the density itself. Both axes have one scale.</remarks>
internal sealed class CloudFigures : Drawing
{
    private const int Unfolded = 3;

    // Pixels along each side. Viewers differ in how they would stretch the measured grid itself.
    private const int Pixels = 97;

    private readonly Cloud[] _drawn;
    private readonly PointOutcome[] _noisy;
    private readonly int _surplus;
    private readonly string[] _files;

    /// <summary>The coldest point of each curve comes first, since the most is to be seen there.</summary>
    public CloudFigures(SweepResults results)
        : base(results)
    {
        Cloud[] all =
        [
            .. from curve in results.Curves
               from entry in curve.Points.Where(HasCloud).Index()
               orderby entry.Index
               select new Cloud(curve, entry.Item),
        ];
        ILookup<bool, Cloud> byNoise = all.ToLookup(cloud => cloud.SmoothAnew().IsTooNoisy);
        _drawn = [.. byNoise[false].Take(MostOfAKind)];
        _noisy = [.. byNoise[true].Select(cloud => cloud.Point)];
        _surplus = all.Length - _drawn.Length - _noisy.Length;
        _files = [.. all.Select(cloud => $"{cloud.Result.Name}.csv").Distinct()];
    }

    /// <summary>Says which clouds are not drawn, and why; empty if all are.</summary>
    public string LeftOut => string.Concat(
        _noisy.Length == 0 ? "" : $"The {(_noisy.All(IsRound) ? "density around a fixed fermion" : "cloud")} is too noisy to draw, and "
            + $"needs more samples, for {WarningGroup.Describe(Results, _noisy)}. ",
        _surplus == 0 ? "" : $"The clouds of {_surplus} further points are not drawn. ",
        _noisy.Length + _surplus == 0 ? "" : $"Their numbers are in {string.Join(" and ", _files)}.");

    /// <summary>The clouds of one curve share their extent and their colours, so that melting shows as such.</summary>
    public IEnumerable<Figure> All()
    {
        Dictionary<Curve, double> extents = _drawn.GroupBy(cloud => cloud.Curve)
            .ToDictionary(clouds => clouds.Key, clouds => clouds.Max(cloud => cloud.Smooth.Extent));
        Picture[] pictures = [.. _drawn.Select(cloud => Paint(cloud, extents[cloud.Curve]))];
        ILookup<Curve, double> peaks = pictures.ToLookup(picture => picture.Cloud.Curve, picture => picture.Densities.Cast<double>().Max());
        return pictures.Select((picture, index) =>
            Draw(picture, brightest: peaks[picture.Cloud.Curve].Max()).Numbered(index) with { IsFolded = index >= Unfolded });
    }

    private static bool IsRound(PointOutcome point) => point.System.Trap.IsRound;

    private static Comparison? ResultOf(PointOutcome point) =>
        point.Find(Observable.ConditionalDensity) ?? point.Find(Observable.PlaneDensity);

    private static bool HasCloud(PointOutcome point) => ResultOf(point)?.Values.Any(value => value.Measured?.Mean > 0) == true;

    private static Picture Paint(Cloud cloud, double extent)
    {
        double[] places = [.. Grid(-extent, extent, Pixels - 1)];
        double[,] densities = new double[Pixels, Pixels];
        foreach ((int i, double x) in places.Index())
        {
            foreach ((int j, double y) in places.Index())
            {
                densities[i, j] = cloud.Smooth.At(x, y);
            }
        }

        return new(cloud, extent, densities);
    }

    private Figure Draw(Picture picture, double brightest)
    {
        (PointOutcome point, SmoothedCloud smooth) = (picture.Cloud.Point, picture.Cloud.Smooth);
        Comparison result = picture.Cloud.Result;
        (string title, string shown) = IsRound(point) ? ("Around one fixed fermion", "density of the others") : ("The cloud", "density");
        Chart chart = new Chart(
                title + MeanFieldMark([point], result.Name), AxisTitle("x", result.Axes[1].Dimension),
                AxisTitle("y", result.Axes[0].Dimension), $"{Title(picture.Cloud.Curve)}, {At(point)}{DoubtMark(point, result.Name)}")
            .Map(AxisTitle(shown, result.Dimension), picture.Densities, picture.Extent, brightest);
        string blur = $"{Notation.Significant(smooth.Blur, 2)} {Notation.Unit(Results.Study, result.Axes[1].Dimension)}";
        string noise = $"which leaves a noise of about {Notation.Format(100 * smooth.Noise, "F0")} %.";
        if (!IsRound(point))
        {
            string plane = point.System.Dimensions == 3 ? ", integrated over z" : "";
            return new Figure(
                "cloud", $"The density in the x–y plane{plane}, to scale. It is mirrored in x and y and blurred over {blur} in x, {noise}",
                chart);
        }

        return new Figure(
            "cloud",
            "The density of the other fermions while one is at the blue dot"
            + (point.System.Dimensions == 3 ? ", in a plane through the centre." : ".")
            + $" It is mirrored in y and blurred over {blur}, {noise}"
            + " Rings are shells. Spots on a ring are a crystal if they stand out by several times that noise.",
            chart.Mark(point.Scalar(Observable.FixedRadius).Measured?.Mean ?? 0, 0));
    }

    private sealed record Cloud(Curve Curve, PointOutcome Point)
    {
        public Comparison Result => ResultOf(Point)!;

        /// <summary>Only the clouds that are drawn keep it.</summary>
        public SmoothedCloud Smooth => field ??= SmoothAnew();

        public SmoothedCloud SmoothAnew() => new(Result, isOfRings: IsRound(Point) && Point.System.Dimensions == 3);
    }

    private sealed record Picture(Cloud Cloud, double Extent, double[,] Densities);
}
