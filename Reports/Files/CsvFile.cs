using System.Globalization;
using CsvHelper;
using OrleansThermostat.Reports.Tables;

namespace OrleansThermostat.Reports.Files;

/// <summary>Writes a table as a CSV file.</summary>
/// <remarks>No cell holds users' text or needs quotes, which numpy would not read. A missing value is an empty cell.</remarks>
internal static class CsvFile
{
    private static readonly CsvWriterOptions Dialect = new() { NewLine = "\n" };

    public static void Write(Table table, Stream stream)
    {
        string[] headers = [.. table.Columns.OrderBy(column => column.Place).Select(column => column.Header).OfType<string>().Distinct()];
        Dictionary<string, int> placeOf = headers.Index().ToDictionary(header => header.Item, header => header.Index);
        using var csv = CsvWriter.Create(stream, Dialect, leaveOpen: true);
        csv.WriteHeader(headers);
        string[] cells = new string[headers.Length];
        foreach (TablePart part in table.Parts)
        {
            (int Place, TableColumn Column)[] columns =
                [.. part.Columns.Where(column => column.Header is not null).Select(column => (placeOf[column.Header!], column))];
            Array.Fill(cells, "");
            for (int row = 0; row < part.Rows; row++)
            {
                foreach ((int place, TableColumn column) in columns)
                {
                    cells[place] = Spell(column.ValueAt(row));
                }

                csv.WriteRecord([.. cells]);
            }
        }
    }

    private static string Spell(object? value) => value switch
    {
        double number when !double.IsFinite(number) => "",
        float number when !float.IsFinite(number) => "",
        bool flag => flag ? "true" : "false",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
