using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Reports.Tables;

/// <summary>The columns of any result, by its name and its shape alone.</summary>
/// <param name="Name">That of the column of its means.</param>
/// <param name="Field">The path of its object in results.json.</param>
/// <param name="Unit">Of its values.</param>
/// <param name="ValueAt">Gives its value in each row.</param>
internal sealed record ResultColumns(string Name, string Field, ColumnUnit Unit, Func<int, Quantity> ValueAt)
{
    /// <summary>The steps from a list of its values, such as "mean", down to one of them; empty for a single number.</summary>
    public string Indices { get; init; } = "";

    public TableColumn[] Measured =>
        [Part("", "mean", value => value.Measured?.Mean), Part("_error", "error", value => value.Measured?.Error)];

    public TableColumn[] References => [Part("_ideal", "ideal", value => value.Ideal), Part("_exact", "exact", value => value.Exact)];

    public TableColumn[] Compared => [.. Measured, .. References];

    public TableColumn Bias => Part("_bias", "bias", value => value.Bias);

    /// <summary>None where the exact value has no such error.</summary>
    public TableColumn[] Truncation => ValueAt(0).Truncation is null ? [] : [Part("_truncation", "truncation", value => value.Truncation)];

    public TableColumn Distance => ColumnUnit.Sigma.Column($"{Name}_distance", $"{Field}/distance", row => ValueAt(row).Distance);

    /// <summary>An observable's name as an identifier.</summary>
    public static string Stem(string name) => name.Replace('.', '_');

    public static ResultColumns Of(Comparison result, TrapUnits trap) => new(
        ReleasedColumns.ValueName(result.Name) ?? Stem(result.Name), result.Name.Replace('.', '/'), ColumnUnit.Of(trap, result),
        row => result.Values[row]);

    /// <summary>A single number, with its references if it has any, and the temperatures between which it is a mean.</summary>
    public static TableColumn[] OfScalar(Comparison result, TrapUnits trap)
    {
        ResultColumns columns = Of(result, trap);
        TableColumn End(string end, double value) =>
            ColumnUnit.Named(trap.EnergyUnit).Constant($"{columns.Name}_{end}", $"{columns.Field}/{end}", value);

        TableColumn[] interval = result.Interval is var (from, to) ? [End("from", from), End("to", to)] : [];
        return [.. result.Values[0].Reference is null ? columns.Measured : columns.Compared, .. interval];
    }

    /// <summary>What speaks against a single number that was measured.</summary>
    public static IEnumerable<TableColumn> MarksOfScalar(Comparison result, TrapUnits trap, bool isDoubted)
    {
        ResultColumns columns = Of(result, trap);
        Quantity value = result.Values[0];
        TableColumn?[] marks =
        [
            value.Distance is null ? null : columns.Distance,
            value.Bias is null ? null : columns.Bias,
            value.Measured is null ? null : columns.Flag("doubted", isDoubted, $"{columns.Name}_"),
            result.Note is null ? null : columns.Note(result.Note, $"{columns.Name}_"),
        ];
        return marks.OfType<TableColumn>().Select(mark => mark.Appended());
    }

    public TableColumn Flag(string field, bool value, string prefix = "") =>
        TableColumn.Constant(prefix + field, $"{Field}/{field}", value) with { Reading = Reading.Flag };

    public TableColumn Note(string note, string prefix = "") => TableColumn.Constant(header: null, $"{prefix}note", $"{Field}/note", note);

    private TableColumn Part(string suffix, string part, Func<Quantity, double?> value) =>
        Unit.Column(Name + suffix, $"{Field}/{part}{Indices}", row => value(ValueAt(row)));
}
