using System.Text.RegularExpressions;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Summaries;

/// <summary>A warning, said once for all the points that share it.</summary>
/// <param name="Where">Such as "thermometer at T = 5, 10 MeV"; without temperatures where it holds for all.</param>
/// <param name="Message">That of the first point.</param>
/// <param name="IsRemark">Whether it casts no doubt on any number.</param>
internal sealed partial record WarningGroup(string Where, string Message, bool IsRemark)
{
    private const int MostCurves = 4;
    private const int MostTemperatures = 5;

    public static IEnumerable<WarningGroup> Of(SweepResults results) => OfPoints(results).Concat(OfTotals(results));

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
        from curve in results.Curves
        from point in curve.Points
        from warning in point.Warnings
        group (curve, point, warning.Message) by (warning.Kind, warning.IsRemark, Wording: Number().Replace(warning.Message, "")) into alike
        orderby alike.Key.Kind
        let first = alike.First().Message
        select new WarningGroup(
            Describe(
                [.. alike.GroupBy(entry => entry.curve, entry => entry.point.Temperature)], Notation.EnergyUnit(results.Study)),
            alike.All(entry => entry.Message == first) ? first : $"{first} (The figures are the first point's.)",
            alike.Key.IsRemark);

    private static string Describe(IGrouping<Curve, double>[] curves, string unit) =>
        string.Join("; ", curves.Take(MostCurves).Select(curve => curve.Key.Label + Temperatures(curve.Key, [.. curve], unit)))
        + (curves.Length > MostCurves ? $"; and {curves.Skip(MostCurves).Sum(curve => curve.Count())} more points" : "");

    private static string Temperatures(Curve curve, double[] values, string unit) =>
        values.Length == curve.Points.Count ? ""
        : values.Length <= MostTemperatures ? $" at T = {string.Join(", ", values.Select(Notation.Short))} {unit}"
        : $" at {values.Length} temperatures from {Notation.Short(values[0])} to {Notation.Short(values[^1])} {unit}";

    [GeneratedRegex(@"-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    private static partial Regex Number();
}
