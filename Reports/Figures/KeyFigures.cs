using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Figures;

/// <summary>The energy against each swept number other than the temperature, such as a force's strength or the walk's step.</summary>
internal sealed class KeyFigures(SweepResults results) : Drawing(results)
{
    public const string Prefix = "energy-by-";

    public IEnumerable<Figure> All() =>
        from key in SweptKeys.All
        where key != SweptKeys.Temperature && key.IsSweptIn(Results.Study)
        let lines = Curves.SelectMany(curve => curve.Points)
            .Where(point => key.ValueAt(point.Point) is double && (point.Energy.Measured is not null || Exact(point) is not null))
            .GroupBy(point => Results.Study.Label(point.Point, other => other != key)).Where(line => line.Count() > 1).AtMost(Pen.Count)
        where lines.Length > 0
        select Against(key, lines);

    private static double? Exact(PointOutcome point) => point.System.IsFree ? point.Energy.Ideal : point.Energy.Exact;

    private static Estimate? MeanField(PointOutcome point) => point.IsSoftened ? null : point.Scalar(Observable.MeanFieldEnergy).Measured;

    private Figure Against(SweptKey key, IGrouping<string, PointOutcome>[] lines)
    {
        string unit = key.UnitIn(Results.Study).Replace("hbar omega", "ħω", StringComparison.Ordinal);
        var chart = new Chart(
            Results.Temperatures is [var only] ? $"Energy at {At(only)}" : "Energy",
            key.Name.Replace('_', ' ') + (unit == "" ? "" : $" ({unit})"), $"E ({EnergyUnit})",
            lines.SelectMany(line => line).Any(point => Exact(point) is not null) ? "open symbols and lines: exact" : null);
        foreach ((int index, IGrouping<string, PointOutcome> line) in lines.Index())
        {
            IEnumerable<(double, T)> Along<T>(Func<PointOutcome, T> value) =>
                line.Select(point => ((double)key.ValueAt(point.Point)!, value(point))).OrderBy(at => at.Item1);

            (Pen pen, string label) = (Pen.Number(index), line.Key == "" ? line.First().Method.Name : line.Key);
            chart.Line(null, Along(Exact), pen, 1.1)
                .Symbols(Results.IsSimulated || line.Key == "" ? null : label, Along(point => Exactly(Exact(point))), pen, open: true)
                .Symbols(label, Along(point => point.Energy.Measured), pen)
                .Symbols(index == 0 ? "mean field" : null, Along(MeanField), pen.Crossed, open: true);
        }

        chart.Doubts(
            from line in lines from point in line where point.IsDoubted select ((double)key.ValueAt(point.Point)!, point.Energy.Measured));

        return new Figure(Prefix + FileName(key.Name), $"The energy against {key.Name}.", chart);
    }
}
