using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Figures;

/// <summary>A few single shots of each point, as a camera would see them.</summary>
internal sealed class ShotFigures(SweepResults results) : Drawing(results)
{
    private const int ShotsOnALine = 20;
    private const int FaintFermions = 400;

    private static readonly PhysicalDimension OfLength = new(Energy: 0, Length: 1);

    public IEnumerable<Figure> All() => (
        from curve in Results.Curves
        from point in curve.Points
        where point.Shots?.Count > 0
        select (curve, point)).AtMost(MostOfAKind).Select((entry, index) => Draw(entry.curve, entry.point).Numbered(index));

    private Figure Draw(Curve curve, PointOutcome point)
    {
        PointShots shots = point.Shots!;
        bool isLine = point.System.Dimensions == 1;
        (double X, Estimate? Y) Place(int row) =>
            (shots.Coordinate(row, 0), Exactly(isLine ? shots.ShotOf(row) : shots.Coordinate(row, 1)));

        var chart = new Chart(
            isLine ? "Single shots" : "A single shot", AxisTitle("x", OfLength), isLine ? "shot" : AxisTitle("y", OfLength),
            $"{Title(curve)}, {At(point)}{DoubtMark(point, Observable.Shots)}");
        int[] rows = [.. Enumerable.Range(0, Math.Min(shots.Rows, isLine ? ShotsOnALine * point.System.Fermions : FaintFermions))];
        if (!isLine)
        {
            double extent = rows.Max(row => Math.Max(Math.Abs(shots.Coordinate(row, 0)), Math.Abs(shots.Coordinate(row, 1))));
            chart.ToScale(1.05 * extent).Symbols(null, rows.Select(Place), Pen.Grey.Faint with { Scale = 0.5 });
        }

        foreach (IGrouping<int, int> species in rows.Where(row => isLine || shots.ShotOf(row) == 0).GroupBy(shots.SpeciesOf))
        {
            string? label = isLine && point.System.Species.Count > 1 ? $"species {species.Key}" : null;
            chart.Symbols(label, species.Select(Place), Pen.Number(species.Key) with { Scale = isLine ? 1 : 2 });
        }

        string shown = isLine
            ? "The first shots, each on a row of its own."
            : "The first shot in the x–y plane, over the next ones in grey.";
        return new Figure(Observable.Shots, $"{shown} Each species has a colour. All {shots.Count} shots are in shots.csv.", chart);
    }
}
