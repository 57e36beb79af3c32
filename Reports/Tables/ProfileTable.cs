using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Files;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Tables;

/// <summary>The table of a result that has axes, with a row for each point and each place on them.</summary>
/// <param name="results">The sweep.</param>
/// <param name="keys">Its key columns.</param>
/// <param name="shape">The result as any point has it. Points differ only in the lengths and the values of its axes.</param>
internal sealed class ProfileTable(SweepResults results, KeyColumns keys, Comparison shape)
{
    public const string SpeciesIndex = "species_index";

    private readonly string _path = shape.Name.Replace('.', '/');

    // In results.json each species has an object of its own, and the other axes are lists within that.
    private readonly int _outerAxes = ObservableFields.IsBySpecies(shape) ? 1 : 0;

    public Table Table => new(ResultColumns.Stem(shape.Name), "points", results.Points.Select(PartOf))
    {
        Loops = [.. shape.Axes.Select(LoopOf)],
        Stem = ResultColumns.Of(shape, results.Study.Trap).Name,
    };

    private string Field => _path + Steps(0, _outerAxes);

    private static string Steps(int from, int to) => string.Concat(Enumerable.Range(from, to - from).Select(axis => $"/#{axis}"));

    private Loop LoopOf(Axis axis, int depth)
    {
        string name = ReleasedFields.AxisName(axis);
        string values = $"{Field}/{(results.IsSimulated ? "mean" : "ideal")}";
        return depth < _outerAxes
            ? new(SpeciesIndex, _path)
            : new(axis.IsIndex ? name : $"{name}_index", values + Steps(_outerAxes, depth));
    }

    private TablePart PartOf(PointOutcome point)
    {
        if (point.Find(shape.Name) is not { } profile)
        {
            return new(Rows: 0, []);
        }

        ResultColumns columns = ResultColumns.Of(profile, point.Trap) with { Field = Field, Indices = Steps(_outerAxes, shape.Axes.Count) };
        TableColumn[] values =
        [
            .. Enumerable.Range(0, profile.Axes.Count).SelectMany(depth => Place(point, profile, depth)),
            .. profile.Values[0].Reference is null ? columns.Measured : columns.Compared,
        ];
        TableColumn[] body =
            ReleasedColumns.IsTable(shape.Name) ? keys.Around(point.Point, values) : [.. keys.Around(point.Point, []), .. values];
        return new(profile.Values.Count, [.. body, .. Marks(point, profile, columns), .. Quanta(point)]);
    }

    /// <summary>In a trap that is not round, a level's number does not say which state it is.</summary>
    private IEnumerable<TableColumn> Quanta(PointOutcome point) =>
        from axis in Enumerable.Range(0, point.System.Dimensions)
        let quanta = shape.Name == Observable.Occupations ? point.Quanta : null
        where quanta is not null
        let name = $"quanta_{Observable.AxisNames[axis]}"
        select new TableColumn(name, name, $"{Field}/quanta/#0/{axis}", row => quanta[row][axis]).Appended();

    /// <summary>Where on one axis a row stands.</summary>
    private TableColumn[] Place(PointOutcome point, Comparison profile, int depth)
    {
        Axis axis = profile.Axes[depth];
        int stride = profile.Axes.Skip(depth + 1).Aggregate(1, (count, inner) => count * inner.Values.Count);
        string name = ReleasedFields.AxisName(axis);
        TableColumn column = ColumnUnit.Of(point.Trap, axis.Dimension)
            .Column(name, axis.IsIndex ? $"#{depth}" : $"{Field}/{name}/#{depth}", row => axis.Values[row / stride % axis.Values.Count]);
        if (depth >= _outerAxes)
        {
            return [column];
        }

        // The released files call this axis "species" where no key has that header.
        TableColumn index = column with { Header = SpeciesIndex, Name = SpeciesIndex };
        return keys.Has(name) ? [index] : [column with { Name = null }, index.Appended()];
    }

    private static IEnumerable<TableColumn> Marks(PointOutcome point, Comparison profile, ResultColumns columns)
    {
        bool IsMeanField(int row) => profile.IsMeanField || row % profile.Axes[^1].Values.Count >= profile.Corrected?.Count;

        yield return new("mean_field", "mean_field", columns.Field, row => IsMeanField(row)) { Reading = Reading.MeanField };
        if (profile.Corrected is { Count: var shells })
        {
            yield return TableColumn.Constant("corrected_shells", $"{columns.Field}/corrected_shells", shells).Appended();
        }

        if (profile.Values.Any(value => value.Measured is not null))
        {
            yield return columns.Flag("doubted", point.Doubts(profile.Name)).Appended();
        }

        if (profile.Note is { } note)
        {
            yield return columns.Note(note);
        }
    }
}
