using System.Text.RegularExpressions;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Summaries;

/// <summary>A warning, said once for all the points that share it.</summary>
/// <param name="Where">Such as "thermometer at T = 5, 10 MeV"; without the values where it holds for all.</param>
/// <param name="Message">That of the first point.</param>
/// <param name="IsRemark">Whether it casts no doubt on any number.</param>
internal sealed partial record WarningGroup(string Where, string Message, bool IsRemark)
{
    private const int MostCurves = 4;
    private const int MostValues = 5;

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

    private static IEnumerable<WarningGroup> OfTotals(SweepResults results) =>
        from total in results.Totals
        from warning in total.Warnings
        where warning.Kind == WarningKind.SpinOrder
        group (total, warning.Message) by warning.Kind into alike
        let places = alike.Select(entry => results.Study.Label(entry.total.Point) is { Length: > 0 } label ? label : "the total").Distinct()
            .ToArray()
        select new WarningGroup(
            string.Join(
                "; ", places.Take(MostCurves)) + (places.Length > MostCurves ? $"; and {places.Length - MostCurves} more totals" : ""),
            alike.First().Message + (alike.Count() > 1 ? " (The figures are the first total's.)" : ""), IsRemark: false);

    private static IEnumerable<WarningGroup> OfPoints(SweepResults results) =>
        from point in results.Points
        from warning in point.Warnings
        group (point, warning.Message) by (warning.Kind, warning.IsRemark, Wording: Number().Replace(warning.Message, "")) into alike
        orderby alike.Key.Kind
        let first = alike.First().Message
        select new WarningGroup(
            Describe(results, alike.Select(entry => entry.point)),
            alike.All(entry => entry.Message == first) ? first : $"{first} (The figures are the first point's.)",
            alike.Key.IsRemark);

    private static string Values(Study study, Curve curve, PointOutcome[] points)
    {
        string?[] values = [.. points.Select(point => curve.Along.RoundedAt(study, point.Point))];
        string listed = values.Length <= MostValues ? string.Join(", ", values) : $"{values[0]} to {values[^1]}";
        return values.Length == curve.Points.Count ? ""
            : $" at {curve.Along.Symbol} = {listed} {curve.Along.ShownUnit(study).Symbol}".TrimEnd()
                + (values.Length > MostValues ? $" ({values.Length} values)" : "");
    }

    [GeneratedRegex(@"-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    private static partial Regex Number();
}
