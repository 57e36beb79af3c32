using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Client.Studies;

/// <summary>Writes a study in the shape of its file.</summary>
internal static class StudyDocument
{
    private const int CommentColumn = 33;

    /// <summary>Every key, with defaults filled in. A key that has no value is null.</summary>
    public static JsonObject ToJson(Study study)
    {
        JsonObject document = [];
        foreach (StudyKey key in StudyKeys.All)
        {
            JsonNode section = key.Section.Length == 0 ? document : document[key.Section] ??= new JsonObject();
            section[key.Leaf] = key.Resolve(study);
        }

        return document;
    }

    /// <summary>A study file that reads back as this study. Keys left to a default that varies stand in comments.</summary>
    public static string ToToml(Study study) => Write(key => Line(key, study));

    /// <summary>The same with every key and its help. Unless it is named, a copy of the file starts a sweep of its own.</summary>
    public static string ToTemplate(Study study, bool named) => Write(key =>
    {
        string line = (key.Name == "name" && !named ? "# " : "") + (Line(key, study) ?? $"# {key.Leaf} = {key.Example}");
        return line.Length <= CommentColumn ? $"{line,-CommentColumn} # {key.Help}" : $"# {key.Help}\n{line}";
    });

    /// <summary>The keys whose resolved values differ, each with both values. A key that both leave out is the same in both.</summary>
    /// <param name="first">The stored study, whose defaults hold for the second too.</param>
    /// <param name="second">The study that is asked for.</param>
    public static IEnumerable<(string Key, string First, string Second)> Differences(Study first, Study second) =>
        from key in StudyKeys.All
        let wanted = second with { PredatesMetropolis = first.PredatesMetropolis }
        where (key.Write(first) ?? key.Write(wanted)) is not null
        let values = (First: key.Resolve(first), Second: key.Resolve(wanted))
        where Toml(values.First) != Toml(values.Second) && !DifferByRounding(Numbers(values.First), Numbers(values.Second))
        select (key.Name, Toml(values.First), Toml(values.Second));

    private static bool DifferByRounding(double[] first, double[] second) => first.Length > 0 && first.Length == second.Length
        && first.Zip(second).All(pair => pair.First == pair.Second || SweptValue.DifferByRounding(pair.First, pair.Second));

    /// <summary>The real numbers of a value or a list; none for counts, words and tables.</summary>
    private static double[] Numbers(JsonNode? node) => node switch
    {
        JsonArray list => SweptValue.WithoutRoundingTwins([.. list.OfType<JsonValue>().SelectMany(Numbers)]),
        JsonValue value when value.TryGetValue(out double number) => [number],
        _ => [],
    };

    private static string Write(Func<StudyKey, string?> line)
    {
        var text = new StringBuilder();
        foreach (IGrouping<string, StudyKey> section in StudyKeys.All.GroupBy(key => key.Section))
        {
            string[] lines = [.. section.Select(line).OfType<string>()];
            if (lines.Length > 0)
            {
                text.Append(section.Key.Length == 0 ? "" : $"\n[{section.Key}]\n").AppendJoin('\n', lines).Append('\n');
            }
        }

        return text.ToString();
    }

    private static string? Line(StudyKey key, Study study) =>
        key.Write(study) is { } value ? $"{key.Leaf} = {Toml(value)}"
        : key.Resolve(study) is { } byDefault ? $"# {key.Leaf} = {Toml(byDefault)}"
        : null;

    private static string Toml(JsonNode? node) => node switch
    {
        null => "not set",
        JsonArray list => $"[{string.Join(", ", list.Select(Toml))}]",
        JsonObject table => $"{{ {string.Join(", ", table.Select(entry => $"{entry.Key} = {Toml(entry.Value)}"))} }}",
        JsonValue value when value.TryGetValue(out double number) => Numeral.Write(number),
        JsonValue value when value.TryGetValue(out long count) => count.ToString(CultureInfo.InvariantCulture),
        JsonValue value when value.TryGetValue(out bool on) => on ? "true" : "false",
        // Names hold neither backslashes nor control characters.
        _ => $"\"{node.GetValue<string>().Replace("\"", "\\\"", StringComparison.Ordinal)}\"",
    };
}
