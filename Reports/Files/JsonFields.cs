using System.Globalization;
using System.Text.Json;

namespace OrleansThermostat.Reports.Files;

/// <summary>The fields of results.json: numbers at full precision, null for any that is missing or not finite.</summary>
internal static class JsonFields
{
    private const int FlushBytes = 1 << 16;

    public static void Object(this Utf8JsonWriter json, string? name, Action fields)
    {
        if (name is not null)
        {
            json.WritePropertyName(name);
        }

        json.WriteStartObject();
        fields();
        json.WriteEndObject();
        if (json.BytesPending > FlushBytes)
        {
            json.Flush();
        }
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> fields)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.Object(null, () => fields(item));
        }

        json.WriteEndArray();
    }

    public static void Texts(this Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    public static void Number(this Utf8JsonWriter json, string name, double? value) => json.Raw(name, Spell(value));

    public static void NumberIfAny(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is not null)
        {
            json.Number(name, value);
        }
    }

    /// <summary>On one line, where the writer's indentation would give each number its own.</summary>
    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<double> values) =>
        json.Raw(name, List(values.Select(value => Spell(value))));

    /// <summary>Row-major values as lists within lists, of these lengths. With no lengths, the one value by itself.</summary>
    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<double?> values, int[] shape) =>
        json.Raw(name,
            Enumerable.Reverse(shape).Aggregate(values.Select(Spell), (items, length) => items.Chunk(length).Select(List)).Single());

    /// <summary>A value that is JSON already.</summary>
    public static void Raw(this Utf8JsonWriter json, string name, string text)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(text, skipInputValidation: true);
    }

    private static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    private static string Spell(double? value) =>
        value is { } number && double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : "null";
}
