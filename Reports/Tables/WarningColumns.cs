using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Tables;

/// <summary>The columns of a point's or a total's warnings.</summary>
internal static class WarningColumns
{
    private const string Field = "warnings";

    /// <summary>The CSV file has all kinds in one cell. Python keeps the remarks apart, and has the messages too.</summary>
    public static TableColumn[] Of(IReadOnlyList<Warning> warnings)
    {
        string kinds = string.Join(' ', warnings.Select(warning => Notation.Name(warning.Kind)).Distinct());
        TableColumn Read(Reading reading) =>
            TableColumn.Constant(header: null, Notation.Name(reading), Field, value: null) with { Reading = reading };

        return [TableColumn.InCsvAlone(Field, kinds), Read(Reading.Warnings), Read(Reading.Remarks), Read(Reading.Messages)];
    }
}
