using System.Text.Json.Nodes;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Client.Studies;

/// <summary>One key of the study file.</summary>
/// <param name="Name">With its section, as in system.fermions.</param>
/// <param name="Help">What it means, short enough to stand beside it in a file.</param>
/// <param name="Read">Gives a study this key's value, or throws <see cref="InputException"/>.</param>
/// <param name="Write">A study's value; null where it has none.</param>
internal sealed record StudyKey(string Name, string Help, Func<Study, Setting, Study> Read, Func<Study, JsonNode?> Write)
{
    /// <summary>Empty above the first section.</summary>
    public string Section => Name[..Math.Max(0, Name.IndexOf('.', StringComparison.Ordinal))];

    public string Leaf => Name[(Name.IndexOf('.', StringComparison.Ordinal) + 1)..];

    /// <summary>Stands in a comment where a study leaves the key out.</summary>
    public string? Example { get; init; }

    /// <summary>What physicists also call it. These words are not read, but lead to the key.</summary>
    public IReadOnlyList<string> Synonyms { get; init; } = [];

    /// <summary>Finds in a run's settings the value of a key that was left out; null where the key means nothing.</summary>
    public Func<RunSettings, JsonNode?>? Default { get; init; }

    public static StudyKey Of<T>(string name, string help, ValueFormat<T> format, Func<Study, T> get, Func<Study, T, Study> set) =>
        Of(name, help, _ => format, get, set);

    /// <summary>A key whose format depends on the keys above it.</summary>
    public static StudyKey Of<T>(
        string name, string help, Func<Study, ValueFormat<T>> format, Func<Study, T> get, Func<Study, T, Study> set) => new(
        name, help, (study, setting) => set(study, format(study).Read(setting, study.Trap)), study => format(study).Write(get(study)));

    /// <summary>
    /// A study's value with its default filled in: one value, or one for each method where they differ.
    /// Null if there is none, or if the default also differs between the points of one method.
    /// </summary>
    public JsonNode? Resolve(Study study)
    {
        if (Write(study) is var given && (given is not null || Default is null))
        {
            return given;
        }

        KeyValuePair<string, JsonNode?>[] defaults =
        [
            .. study.EndsOfCurves().Select(point => KeyValuePair.Create(point.Method, Default(study.SettingsOf(point, replica: 0))))
                .Where(entry => entry.Value is not null).DistinctBy(entry => (entry.Key, $"{entry.Value}")),
        ];
        return defaults.DistinctBy(entry => $"{entry.Value}").ToArray() is [var only] ? only.Value
            : defaults.Length > 0 && defaults.CountBy(entry => entry.Key).All(method => method.Value == 1) ? new JsonObject(defaults)
            : null;
    }
}
