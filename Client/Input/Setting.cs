namespace OrleansThermostat.Client.Input;

/// <summary>Where a value was written.</summary>
/// <param name="Source">A file's path or an option's name.</param>
/// <param name="Line">From 1; 0 where there is none.</param>
/// <param name="Key">The dotted key; empty where there is none.</param>
internal readonly record struct Origin(string Source, int Line, string Key)
{
    public Origin Child(string name) => this with { Key = Key.Length == 0 ? name : $"{Key}.{name}" };

    /// <summary>The problem behind its place, in the form that editors jump to.</summary>
    public string Describe(string problem) =>
        $"{Source}{(Line > 0 ? $":{Line}" : "")}: {(Key.Length > 0 ? $"{Spelling.Show(Key)}: " : "")}{problem}";

    public InputException Refuse(string problem) => new(Describe(problem));
}

/// <summary>A value as the user wrote it, in a file or a flag, before its key gives it a meaning.</summary>
internal abstract record Setting(Origin Origin)
{
    /// <summary>The text of a single value.</summary>
    /// <param name="expected">What the key takes, such as "a number".</param>
    public string TextOr(string expected) => this is Scalar scalar
        ? scalar.Text.Trim()
        : throw Origin.Refuse($"takes {expected}, not a {(this is SettingList ? "list" : "table")}.");
}

/// <summary>A number, word or quantity. All are kept as text, so that files and flags are read by the same rules.</summary>
internal sealed record Scalar(Origin Origin, string Text) : Setting(Origin);

/// <summary>Stands for a value whose problem has been reported already, so that its key does not count as left out.</summary>
internal sealed record Unreadable(Origin Origin) : Setting(Origin);

internal sealed record SettingList(Origin Origin, List<Setting> Items) : Setting(Origin);

internal sealed record SettingTable(Origin Origin) : Setting(Origin)
{
    public OrderedDictionary<string, Setting> Entries { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Refuses every entry but these.</summary>
    public void Allow(params string[] names) => InputException.ReadAll(Entries, entry =>
        names.Contains(entry.Key, StringComparer.OrdinalIgnoreCase)
            ? entry
            : throw entry.Value.Origin.Refuse($"unknown key. {Spelling.Suggest(entry.Key, names)}"));
}
