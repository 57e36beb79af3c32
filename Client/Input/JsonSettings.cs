using System.Text.Json;
using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Input;

/// <summary>Turns JSON into settings, and back.</summary>
internal static class JsonSettings
{
    /// <summary>A text that opens with a brace. What cannot be read is added to the problems.</summary>
    public static SettingTable ReadFile(string text, string path, List<string> problems)
    {
        var origin = new Origin(path, 0, "");
        try
        {
            return (SettingTable)Read(text, origin);
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            problems.Add((origin with { Line = (int)((failure as JsonException)?.LineNumber + 1 ?? 0) })
                .Describe("opens like JSON, but is not valid as that. Mend it, or write it as TOML, as `thermostat init` does."));
            return new SettingTable(origin);
        }
    }

    /// <summary>An entry that is null is left out.</summary>
    public static Setting Read(JsonElement value, Origin origin)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            return value.ValueKind == JsonValueKind.Array
                ? new SettingList(origin, [.. value.EnumerateArray().Select(item => Read(item, origin))])
                : new Scalar(origin, value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText());
        }

        var table = new SettingTable(origin);
        foreach (JsonProperty entry in value.EnumerateObject().Where(entry => entry.Value.ValueKind != JsonValueKind.Null))
        {
            table.Entries[entry.Name] = Read(entry.Value, origin.Child(entry.Name));
        }

        return table;
    }

    public static Setting Read(string json, Origin origin) => Read(JsonSerializer.Deserialize<JsonElement>(json), origin);

    /// <summary>With every number as the text that was typed.</summary>
    /// <param name="setting">To write.</param>
    /// <param name="items">Splits a list, which may be a flag's text.</param>
    public static JsonNode Write(Setting setting, Func<Setting, IEnumerable<Setting>> items) => setting switch
    {
        SettingTable table =>
            new JsonObject(table.Entries.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)Write(entry.Value, items)))),
        Scalar scalar when items(scalar).Count() == 1 =>
            string.Join(' ', scalar.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)),
        _ => new JsonArray([.. items(setting).Select(item => Write(item, items))]),
    };
}
