using System.Globalization;
using System.Text.RegularExpressions;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Summaries;

/// <summary>A warning, said once for all the points that share it.</summary>
/// <param name="Where">Such as "thermometer at T = 5, 10 MeV"; without the values where it holds for all.</param>
/// <param name="Message">That of the worst point, which says so if the others have other figures.</param>
/// <param name="Worst">The warning that is quoted.</param>
internal sealed partial record WarningGroup(string Where, string Message, Warning Worst)
{
    private const int MostCurves = 4;
    private const int MostValues = 5;

    private static readonly Comparer<double[]> FigureByFigure = Comparer<double[]>.Create((one, other) => one.SequenceCompareTo(other));

    /// <summary>Whether it casts no doubt on any number.</summary>
    public bool IsRemark => Worst.IsRemark;

    /// <summary>The remarks come last.</summary>
    public static IEnumerable<WarningGroup> Of(SweepResults results) =>
        OfPoints(results).Concat(OfTotals(results)).OrderBy(group => group.IsRemark);

    /// <summary>Names some of a sweep's points.</summary>
    public static string Describe(SweepResults results, IEnumerable<PointOutcome> points)
    {
        HashSet<PointOutcome> meant = [.. points];
        Curve[] curves = [.. results.Scans.Where(curve => curve.Points.Any(meant.Contains))];
        IEnumerable<string> named =
            curves.Take(MostCurves).Select(curve => curve.Legend + Values(results.Study, curve, [.. curve.Points.Where(meant.Contains)]));
        int more = curves.Skip(MostCurves).Sum(curve => curve.Points.Count(meant.Contains));
        return curves.Length > 1 && meant.Count == results.Points.Count
            ? "all points"
            : string.Join("; ", named) + (more > 0 ? $"; and {more} more" : "");
    }

    /// <summary>What a total inherits is said of its sectors.</summary>
    private static IEnumerable<WarningGroup> OfTotals(SweepResults results) =>
        from total in results.Totals
        from warning in total.Warnings
        where warning is { IsInherited: false, Kind: WarningKind.SpinOrder or WarningKind.KnownBias }
        group (total, warning) by Wording(warning) into alike
        let labels = alike.Select(entry => entry.total.Label(results.Study, _ => true)).Distinct()
        select Quoting([.. alike.Select(entry => entry.warning)], DescribeTotals([.. labels]), "total");

    private static string DescribeTotals(string[] labels) => labels switch
    {
        [""] => "the total",
        [var only] => $"the total of {only}",
        _ => $"the totals of {string.Join("; ", labels.Take(MostCurves))}"
            + (labels.Length > MostCurves ? $"; and {labels.Length - MostCurves} more" : ""),
    };

    /// <summary>What a point inherits is said of its neighbour.</summary>
    private static IEnumerable<WarningGroup> OfPoints(SweepResults results) =>
        from point in results.Points
        from warning in point.Warnings
        where !warning.IsInherited
        group (point, warning) by Wording(warning) into alike
        orderby alike.Key.Kind
        select Quoting([.. alike.Select(entry => entry.warning)], Describe(results, alike.Select(entry => entry.point)), "point");

    private static (WarningKind Kind, string Words) Wording(Warning warning) =>
        (warning.Kind, Figure().Replace(warning.Message, "${lead}"));

    /// <summary>Of warnings with one wording, the worst is told by the first figure in which they differ.</summary>
    private static WarningGroup Quoting(Warning[] alike, string where, string holder)
    {
        static double Gravity(Match figure) =>
            double.Parse(figure.Groups["size"].Value, CultureInfo.InvariantCulture) * (figure.Groups["lead"].Success ? -1 : 1);

        Warning worst = alike.MaxBy(warning => Figure().Matches(warning.Message).Select(Gravity).ToArray(), FigureByFigure)!;
        string whose = alike.All(worst.Equals) ? "" : $" (The figures are those of the worst {holder}.)";
        return new(where, worst.Message + whose, worst);
    }

    private static string Values(Study study, Curve curve, PointOutcome[] points)
    {
        string? At(PointOutcome point) => curve.Along.RoundedAt(study, point.Point);
        string listed = points.Length <= MostValues ? string.Join(", ", points.Select(At)) : $"{At(points[0])} to {At(points[^1])}";
        return points.Length == curve.Points.Count ? ""
            : $" at {curve.Along.Symbol} = {listed} {curve.Along.ShownUnit(study).Symbol}".TrimEnd()
                + (points.Length > MostValues ? $" ({points.Length} values)" : "");
    }

    // A figure after "worth" or "only" is a shortfall, and the smaller the worse.
    [GeneratedRegex(@"(?<lead>worth |only )?-?(?<size>[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?)")]
    private static partial Regex Figure();
}
