using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;

namespace OrleansThermostat.Client.Studies;

/// <summary>Leads from a name that is no key to the one that was meant.</summary>
internal static class KeyHints
{
    public static IReadOnlyList<string> Sections { get; } =
        [.. StudyKeys.All.Select(key => key.Section).Where(name => name != "").Distinct()];

    public static string WhyUnknown(Setting setting)
    {
        string name = setting.Origin.Key;
        (string section, string leaf) = Split(name);
        if (setting is SettingTable && leaf == name && Spelling.Nearest(leaf, ["temperatures"]) is null)
        {
            return $"unknown section. {Spelling.Suggest(name, Sections)}";
        }

        return Meant(name) switch
        {
            null => $"unknown key. Use one of: {KeysOf(section)}.",
            var key when key.Section.Equals(section, StringComparison.OrdinalIgnoreCase) || setting.Origin.Line == 0 =>
                $"unknown key. Did you mean {key.Name}?",
            { Section: "" } key => $"unknown key. Did you mean {key.Name}? It belongs above the first [section].",
            var key => $"unknown key. Did you mean {key.Name}? It belongs under [{key.Section}].",
        };
    }

    /// <summary>Null if no key comes near the name.</summary>
    public static StudyKey? Meant(string name)
    {
        (string section, string leaf) = Split(name);

        // A key of the same section wins a tie; one of another section has slipped under the wrong heading.
        StudyKey[] keys = [.. StudyKeys.All.OrderBy(key => !key.Section.Equals(section, StringComparison.OrdinalIgnoreCase))];
        string? nearest = keys.FirstOrDefault(key => key.Synonyms.Contains(leaf, StringComparer.OrdinalIgnoreCase))?.Leaf
            ?? Spelling.Nearest(leaf, keys.Select(key => key.Leaf));
        return keys.FirstOrDefault(key => key.Leaf == nearest);
    }

    /// <summary>The keys of a section, or all keys if there is no such section.</summary>
    public static string KeysOf(string section)
    {
        StudyKey[] own = [.. StudyKeys.All.Where(key => key.Section.Equals(section, StringComparison.OrdinalIgnoreCase))];
        return string.Join(", ", (own.Length > 0 ? own : StudyKeys.All).Select(key => key.Name));
    }

    private static (string Section, string Leaf) Split(string name)
    {
        int dot = name.LastIndexOf('.');
        return (name[..Math.Max(0, dot)], name[(dot + 1)..]);
    }
}
