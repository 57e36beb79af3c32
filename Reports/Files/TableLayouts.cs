using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Reports.Results;
using OrleansThermostat.Reports.Tables;

namespace OrleansThermostat.Reports.Files;

/// <summary>Writes the tables' definitions into results.json, so that a reader can build them without knowing any result.</summary>
internal static class TableLayouts
{
    private static readonly JsonSerializerOptions OneLine = new() { Encoder = ResultsJson.Encoder };

    public static void Write(Utf8JsonWriter json, Table[] tables) =>
        json.Object("layouts", () => Array.ForEach(tables, table => Write(json, table)));

    private static void Write(Utf8JsonWriter json, Table table) => json.Object(table.Name, () =>
    {
        json.WriteString("entries", table.Entries);
        json.WriteString("stem", table.Stem);
        json.Object("loops", () => table.Loops.ToList().ForEach(loop => json.WriteString(loop.Name, loop.Field)));

        // The keys lead, from the method to the temperature.
        IEnumerable<TableColumn> columns = table.Columns.Where(column => column.Name is not null).DistinctBy(column => column.Name)
            .OrderBy(column => (!column.IsKey, column.Name != SweptKeys.Method.Name, column.Name == SweptKeys.Temperature.Name));
        json.Object("columns", () =>
        {
            foreach (TableColumn column in columns)
            {
                json.Raw(column.Name!, Describe(column).ToJsonString(OneLine));
            }
        });
    });

    private static JsonObject Describe(TableColumn column)
    {
        (string Name, JsonNode? Value)[] facts =
        [
            ("field", column.Field), ("header", column.Header), ("unit", column.Unit), ("key", column.IsKey ? true : null),
            ("reading", column.Reading == Reading.Value ? null : Notation.Name(column.Reading)),
        ];
        return new(facts.Where(fact => fact.Value is not null).Select(fact => KeyValuePair.Create(fact.Name, fact.Value)));
    }
}
