using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Grains.Interfaces.Keys;

/// <summary>The kind of quantity that a key holds, which decides the units in which it may be written.</summary>
internal enum Measure
{
    /// <summary>A plain number, or one that is always in oscillator units.</summary>
    None,

    /// <summary>Kept in the study's unit of energy.</summary>
    Temperature,

    /// <summary>Kept in the study's unit, as is the mass.</summary>
    Frequency,
    Mass,

    /// <summary>Kept in tesla in electronic units, and otherwise as ω_c/ω.</summary>
    Field,

    /// <summary>Kept in oscillator units, as are the following.</summary>
    Energy,
    Length,
    EnergyTimesLength,
    Volume,
}

/// <summary>One row of <see cref="StudyKeys"/>: all that the product knows of a key of the study file.</summary>
/// <param name="name">With its section, as in system.fermions.</param>
/// <param name="help">What it means, short enough to stand beside it in a file.</param>
internal abstract class StudyKey(string name, string help)
{
    public string Name => name;

    public string Help => help;

    /// <summary>Empty above the first section.</summary>
    public string Section => Name[..Math.Max(0, Name.IndexOf('.', StringComparison.Ordinal))];

    public string Leaf => Name[(Name.IndexOf('.', StringComparison.Ordinal) + 1)..];

    /// <summary>The limits of each of its numbers, in the unit that <see cref="Measure"/> names.</summary>
    public (double Least, double Most) Range { get; init; }

    public Measure Measure { get; init; }

    /// <summary>The words that it takes, if it takes no numbers.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>Stands in a comment where a study leaves the key out.</summary>
    public string? Example { get; init; }

    /// <summary>What physicists also call it. These words are not read, but lead to the key.</summary>
    public IReadOnlyList<string> Synonyms { get; init; } = [];

    /// <summary>Whether it gives other keys' numbers their meaning, and is therefore read first.</summary>
    public bool DefinesUnits { get; init; }

    /// <summary>Whether its default suits only one system or one set of units, so that a template must not set it.</summary>
    public bool FollowsSystem { get; init; }

    /// <summary>The run's setting that goes by this key's name in messages.</summary>
    public SettingName? Setting { get; init; }

    /// <summary>A setting that it gives in place of that setting's own key, so that it takes the blame in its place.</summary>
    public SettingName? StandsInFor { get; init; }

    /// <summary>What a key that is not swept does to a run's settings, before the swept ones.</summary>
    public Func<RunSettings, Study, RunSettings>? Apply { get; init; }

    /// <summary>The same for a key that replaces one part of a default, after the defaults are filled in.</summary>
    public Func<RunSettings, Study, RunSettings>? Override { get; init; }

    /// <summary>Finds in a run's settings the value of a key that was left out; null where the key means nothing.</summary>
    public Func<RunSettings, JsonNode?>? Default { get; init; }

    /// <summary>Its entry in the parameters of a point that does not hold it; null for none.</summary>
    public Func<Study, SweepPoint, JsonNode?>? Parameter { get; init; }

    /// <summary>Null unless it may hold several values, each of which gives points of its own.</summary>
    public SweptKey? Swept
    {
        get;
        init => (field = value)?.Row = this;
    }

    /// <summary>Whether the point's method reads it.</summary>
    public bool IsTakenAt(SweepPoint point) => Setting is null || point.SamplingMethod.Takes(Setting);

    /// <summary>The study's value or list of values.</summary>
    public abstract object? ValueIn(Study study);

    public abstract Study Copy(Study from, Study to);

    public override string ToString() => Name;
}

/// <summary>A key whose value has this type: an array for a list, and nullable if it may be left out.</summary>
internal sealed class StudyKey<T>(string name, string help, Func<Study, T> get, Func<Study, T, Study> set) : StudyKey(name, help)
{
    public T Get(Study study) => get(study);

    public Study Set(Study study, T value) => set(study, value);

    public override object? ValueIn(Study study) => get(study);

    public override Study Copy(Study from, Study to) => set(to, get(from));
}
