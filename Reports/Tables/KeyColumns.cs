using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Units;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Tables;

/// <summary>The columns that say which point or total a row belongs to.</summary>
internal sealed class KeyColumns(Study study)
{
    private const string MassKey = "system.mass";

    private readonly IReadOnlyList<(string Header, SweptKey Key)> _swept = study.Columns();

    /// <summary>Whether a key's column has this header.</summary>
    public bool Has(string header) => _swept.Any(column => column.Header == header);

    /// <summary>A point's row in a table of profiles: the released results stand between the first keys and the further ones.</summary>
    public TableColumn[] Around(SweepPoint point, IEnumerable<TableColumn> released)
    {
        TableColumn[] keys = [.. _swept.Select(column => Swept(column.Header, column.Key, point))];
        IEnumerable<TableColumn> shared = Shared(point).Select(column => column with { Header = null });
        return [.. keys[..ReleasedColumns.Keys], .. released, .. keys[ReleasedColumns.Keys..], .. Typed(point), .. shared];
    }

    /// <summary>The same in the summary, which also says what all points have in common.</summary>
    public TableColumn[] AroundSummary(SweepPoint point, IEnumerable<TableColumn> released) =>
        [.. Frequency(point), .. Shared(point), .. Around(point, released), .. Mass];

    /// <summary>A total has columns only for the keys that it has.</summary>
    public TableColumn[] OfTotal(Total total) =>
    [
        .. _swept.Where(column => column.Key.Has(total.Point)).Select(column => Swept(column.Header, column.Key, total.Point)),
        .. Frequency(total.Point), .. Typed(total.Point), .. Shared(total.Point), .. Mass,
    ];

    private static TableColumn Swept(string header, SweptKey key, SweepPoint point)
    {
        string field = key == SweptKeys.Method || key == SweptKeys.Temperature ? key.Name : $"parameters/{key.Name}";
        return TableColumn.Constant(header, key.Name, field, key.TextAt(point)) with { IsKey = true };
    }

    /// <summary>The parameters that give no points, such as the g-factor. A list of terms fits no cell of a CSV file.</summary>
    private IEnumerable<TableColumn> Shared(SweepPoint point) =>
        from parameter in Total.ParametersOf(study, point)
        where !_swept.Any(column => column.Key.Name == parameter.Key)
        let header = parameter.Value is JsonArray ? null : HeaderOf(parameter.Key)
        let text = parameter.Value!.GetValueKind() == JsonValueKind.String ? (string?)parameter.Value : parameter.Value.ToJsonString()
        select TableColumn.Constant(header, parameter.Key, $"parameters/{parameter.Key}", text).Appended() with { IsKey = true };

    private static string HeaderOf(string key) =>
        SweptKey.ColumnOf(key, StudyKeys.Find(key)!.Measure == Measure.Length ? "oscillator units" : "");

    /// <summary>The values that were typed in another unit than that of their column. Python finds them in the provenance.</summary>
    private IEnumerable<TableColumn> Typed(SweepPoint point) =>
        from key in SweptKeys.All
        let unit = key.TypedUnit(study)
        where unit is not null && key.Has(point)
        select TableColumn.InCsvAlone(key.ColumnWith(unit.Symbol), key.ShownAt(study, point)) with { Place = ColumnPlace.Typed };

    /// <summary>A swept trap frequency is a key like any other.</summary>
    private TableColumn[] Frequency(SweepPoint point) => SweptTraps.Key.Swept!.Has(point) || study.Units == UnitSystem.Oscillator
        ? []
        : [TableColumn.InCsvAlone(SweptTraps.Key.Swept.ColumnIn(study), study.Omega) with { Place = ColumnPlace.Typed }];

    private TableColumn[] Mass => Measure.Mass.BareUnit(study.Units) is { Symbol: var unit }
        ? [ColumnUnit.Named(unit).Constant("mass", "/study/system/mass", study.Mass).Appended() with { Name = MassKey, IsKey = true }]
        : [];
}
