using System.Globalization;
using CsvHelper;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Units;
using OrleansThermostat.Reports.Results;
using Cell = (string Header, object? Value);

namespace OrleansThermostat.Reports.Files;

/// <summary>The results as tidy tables: one for all the scalars, one for each profile, and the time series.</summary>
/// <remarks>No cell holds users' text or needs quotes, which numpy would not read. A missing value is an empty cell.</remarks>
internal sealed class CsvTables(SweepResults results)
{
    private const string MeanFieldColumn = "mean_field";

    private static readonly CsvWriterOptions Dialect = new() { NewLine = "\n" };

    private readonly Columns _columns = new(results.Study.Trap);
    private readonly IReadOnlyList<(string Header, SweptKey Key)> _keys = results.Study.Columns();

    /// <summary>Each table's file, and how to write it.</summary>
    public IEnumerable<(string File, Action<Stream> Write)> All =>
    [
        ("summary.csv", stream => Write(stream, results.Points, _ => 1, (point, _) => Summary(point), point => WithTrap(point.Point))),
        .. results.Points.SelectMany(point => point.Observables).Where(observable => observable.Axes.Count > 0)
            .Select(observable => observable.Name).Distinct()
            .Select(name => ($"{Columns.Stem(name)}.csv", (Action<Stream>)(stream => WriteProfile(stream, name)))),
        ("timeseries.csv", stream => Write(stream, results.Points, point => point.Series.Count, Moment, point => Typed(point.Point))),
        .. results.Totals.Take(1)
            .Select(_ => ("totals.csv", (Action<Stream>)(stream =>
                Write(stream, results.Totals, _ => 1, (total, _) => Sum(total), total => WithTrap(total.Point))))),
    ];

    private static string Spell(object? value) => value switch
    {
        double number when !double.IsFinite(number) => "",
        float number when !float.IsFinite(number) => "",
        bool flag => flag ? "true" : "false",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private Cell[] Summary(PointOutcome point) => Row(
        point,
        ReleasedColumns.Summary(point, _columns),
        [
            ("acceptance", point.Convergence?.Acceptance),
            ("log_weight_spread", point.Convergence?.LogWeightSpread),
            (MeanFieldColumn, string.Join(' ', point.Observables.Where(it => it.IsMeanField).Select(it => Columns.Stem(it.Name)))),
            .. ReleasedFields.Later(point).Where(observable => observable.Axes.Count == 0).SelectMany(scalar => _columns.Of(scalar, 0)),
        ]);

    private Cell[] Sum(Total total) =>
    [
        .. _keys.Where(column => column.Key.Has(total.Point)).Select(column => (column.Header, (object?)column.Key.TextAt(total.Point))),
        .. total.Observables.SelectMany(scalar => _columns.Of(scalar, 0)),
        .. total.Sectors.SelectMany((sector, index) =>
            Columns.Measured($"probability_excess_{total.Particles % 2 + 2 * index}", "", sector.Probability.Measured)),
        ("warnings", string.Join(' ', total.Warnings.Select(warning => Notation.Name(warning.Kind)).Distinct())),
    ];

    private Cell[] Moment(PointOutcome point, int index) =>
        Row(point, ReleasedColumns.Moment(point, point.Series.ElementAtOrDefault(index), _columns), []);

    private void WriteProfile(Stream stream, string name) => Write(
        stream, results.Points, point => point.Find(name)?.Values.Count ?? 0, (point, index) => Profile(point, name, index),
        point => Typed(point.Point));

    private Cell[] Profile(PointOutcome point, string name, int index)
    {
        if (point.Find(name) is not { } profile)
        {
            return [];
        }

        // An axis may have the name of a key, as the species have.
        IEnumerable<Cell> place = _columns.Place(profile, index)
            .Select(cell => _keys.Any(key => key.Header == cell.Header) ? ($"{cell.Header}_index", cell.Value) : cell);
        Cell[] values = [.. place, .. _columns.Of(profile, index)];
        Cell mark = (MeanFieldColumn, profile.IsMeanField || index % profile.Axes[^1].Values.Count >= profile.Corrected?.Count);
        return ReleasedColumns.IsTable(name) ? Row(point, values, [mark]) : Row(point, [], [.. values, mark]);
    }

    private Cell[] Row(PointOutcome point, Cell[] released, Cell[] later)
    {
        Cell[] keys = [.. _keys.Select(column => (column.Header, (object?)column.Key.TextAt(point.Point)))];
        return [.. keys[..ReleasedColumns.Keys], .. released, .. keys[ReleasedColumns.Keys..], .. later];
    }

    /// <summary>The values that were typed in another unit than that of their column.</summary>
    private Cell[] Typed(SweepPoint point) =>
    [
        .. from key in SweptKeys.All
           let unit = key.TypedUnit(results.Study)
           where unit is not null && key.Has(point)
           select (key.ColumnWith(unit.Symbol), (object?)key.ShownAt(results.Study, point)),
    ];

    private Cell[] WithTrap(SweepPoint point) => SweptTraps.Key.Swept!.Has(point) || results.Study.Units == UnitSystem.Oscillator
        ? Typed(point)
        : [(SweptTraps.Key.Swept.ColumnIn(results.Study), results.Study.Omega), .. Typed(point)];

    /// <summary>
    /// The columns are those of all points' row 0, which must be given even by a point without rows, and then the last ones,
    /// which are the same in each of a point's rows.
    /// </summary>
    private static void Write<T>(Stream stream, IReadOnlyList<T> points, Func<T, int> rows, Func<T, int, Cell[]> row, Func<T, Cell[]> last)
    {
        string[] headers =
            [.. points.SelectMany(point => row(point, 0)).Concat(points.SelectMany(last)).Select(cell => cell.Header).Distinct()];
        Dictionary<string, int> columnOf = headers.Index().ToDictionary(column => column.Item, column => column.Index);
        using var csv = CsvWriter.Create(stream, Dialect, leaveOpen: true);
        csv.WriteHeader(headers);
        string[] cells = new string[headers.Length];
        foreach (T point in points)
        {
            Cell[] constant = last(point);
            for (int i = 0; i < rows(point); i++)
            {
                Array.Fill(cells, "");
                Array.ForEach([.. row(point, i), .. constant], cell => cells[columnOf[cell.Header]] = Spell(cell.Value));
                csv.WriteRecord([.. cells]);
            }
        }
    }
}
