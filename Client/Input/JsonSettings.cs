using System.Text.Json;
using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Input;

/// <summary>Turns JSON into settings, and back.</summary>
internal static class JsonSettings
{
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
