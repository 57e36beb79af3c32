using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Client.Studies;

/// <summary>Writes a study in the shape of its file.</summary>
internal static class StudyDocument
{
    private const int CommentColumn = 33;

    /// <summary>Every key, with defaults filled in. A key that has no value is null.</summary>
    /// <param name="study">Gives the keys that are set.</param>
    /// <param name="runs">The settings of a stored sweep's points, which give the others. Null takes the study's defaults.</param>
    public static JsonObject ToJson(Study study, IReadOnlyList<RunSettings>? runs = null)
    {
        runs ??= RunsOf(study);
        JsonObject document = [];
        foreach (StudyKey key in StudyKeys.All)
        {
            JsonNode section = key.Section.Length == 0 ? document : document[key.Section] ??= new JsonObject();
            section[key.Leaf] = Resolve(key, study, runs);
        }

        return document;
    }

    /// <summary>A study file that reads back as this study. Keys left to a default that varies stand in comments.</summary>
    public static string ToToml(Study study, IReadOnlyList<RunSettings>? runs = null)
    {
        runs ??= RunsOf(study);
        return Write(key => Line(key, study, runs));
    }

    /// <summary>
    /// The same with every key and its help. A default that suits only this system stands in a comment, so that it goes when the
    /// system is changed. So does the name, so that a copy of the file starts a sweep of its own.
    /// </summary>
    public static string ToTemplate(Study study, Func<StudyKey, bool> isGiven)
    {
        RunSettings[] runs = RunsOf(study);
        return Write(key =>
        {
            string line = Line(key, study, runs) ?? $"# {key.Leaf} = {key.Example}";
            line = (key.FollowsSystem || key.Name == "name") && !isGiven(key) && line[0] != '#' ? $"# {line}" : line;
            return line.Length <= CommentColumn ? $"{line,-CommentColumn} # {key.Help}" : $"# {key.Help}\n{line}";
        });
    }

    /// <summary>The keys whose resolved values differ, each with both values. A key that both leave out is the same in both.</summary>
    /// <param name="first">The stored study, whose defaults hold for the second too.</param>
    /// <param name="second">The study that is asked for.</param>
    public static IEnumerable<(string Key, string First, string Second)> Differences(Study first, Study second)
    {
        Study wanted = second.WithBeginningOf(first);

        // Values in physical units are compared in each trap, where it no longer matters how they were written.
        IEnumerable<(Study First, Study Second)> pairs = SweptTraps.Key.Get(first).Length == SweptTraps.Key.Get(wanted).Length
            ? first.ForEachTrap().Zip(wanted.ForEachTrap())
            : [(first, wanted)];
        return (
            from pair in pairs
            let runs = (First: RunsOf(pair.First), Second: RunsOf(pair.Second))
            from key in StudyKeys.All
            where (Given(key, pair.First) ?? Given(key, pair.Second)) is not null
            let values = (First: Resolve(key, pair.First, runs.First), Second: Resolve(key, pair.Second, runs.Second))
            where Toml(values.First) != Toml(values.Second) && !DifferByRounding(Numbers(values.First), Numbers(values.Second))
            select (key.Name, Toml(values.First), Toml(values.Second))).DistinctBy(difference => difference.Name);
    }

    /// <summary>One key's value, with its default filled in.</summary>
    public static JsonNode? ValueOf(StudyKey key, Study study) => Resolve(key, study, RunsOf(study));

    private static JsonNode? Given(StudyKey key, Study study) => KeyFormat.Of(key).Write(study);

    private static RunSettings[] RunsOf(Study study) => [.. study.EndsOfCurves().Select(point => study.SettingsOf(point, replica: 0))];

    /// <summary>
    /// A study's value with its default filled in: one value, or one for each method where they differ.
    /// Null if there is none, or if the default also differs between the points of one method.
    /// </summary>
    private static JsonNode? Resolve(StudyKey key, Study study, IReadOnlyList<RunSettings> runs)
    {
        if (Given(key, study) is var given && (given is not null || key.Default is null))
        {
            return given;
        }

        KeyValuePair<string, JsonNode?>[] defaults =
        [
            .. runs.Select(run => KeyValuePair.Create(run.Method.Name, key.Default(run)))
                .Where(entry => entry.Value is not null).DistinctBy(entry => (entry.Key, $"{entry.Value}")),
        ];
        return defaults.DistinctBy(entry => $"{entry.Value}").ToArray() is [var only] ? only.Value
            : defaults.Length > 0 && defaults.CountBy(entry => entry.Key).All(method => method.Value == 1) ? new JsonObject(defaults)
            : null;
    }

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

    private static string? Line(StudyKey key, Study study, IReadOnlyList<RunSettings> runs) =>
        study.Typed?.GetValueOrDefault(key.Name)?.Json is { } typed ? $"{key.Leaf} = {Toml(JsonNode.Parse(typed))}"
        : Given(key, study) is { } value ? $"{key.Leaf} = {Toml(value)}"
        : Resolve(key, study, runs) is { } byDefault ? $"# {key.Leaf} = {Toml(byDefault)}"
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
