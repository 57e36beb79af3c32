using System.Text.Json.Nodes;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Thermostats;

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

    /// <summary>The value of a key left out, where that depends on the method.</summary>
    public Func<Method, double>? MethodDefault { get; init; }

    public static StudyKey Of<T>(string name, string help, ValueFormat<T> format, Func<Study, T> get, Func<Study, T, Study> set) =>
        new(name, help, (study, setting) => set(study, format.Read(setting, study.Trap)), study => format.Write(get(study)));

    /// <summary>A study's value with its default filled in: one number, or one for each method where they differ.</summary>
    public JsonNode? Resolve(Study study)
    {
        if (Write(study) is var given && (given is not null || MethodDefault is null))
        {
            return given;
        }

        Dictionary<string, double> defaults = study.Methods.ToDictionary(name => name, name => MethodDefault(Method.Named(name)));
        return defaults.Values.Distinct().ToArray() is [double only]
            ? only
            : new JsonObject(defaults.Select(entry => KeyValuePair.Create<string, JsonNode?>(entry.Key, entry.Value)));
    }
}
