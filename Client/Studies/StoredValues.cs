using System.Text.Json.Nodes;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Client.Studies;

/// <summary>The values of a stored study as settings again, so that more can be listed beside them.</summary>
internal static class StoredValues
{
    /// <summary>Null unless the key was given with units.</summary>
    public static Setting? AsTyped(Study stored, StudyKey key) =>
        stored.Typed?.GetValueOrDefault(key.Name)?.Json is { } json ? JsonSettings.Read(json, OriginOf(key)) : null;

    /// <summary>The stored values of a swept key, and those of the added ones that are new. Numbers that were in order stay so.</summary>
    /// <exception cref="InputException">The added ones cannot be read, or the stored points lack the key.</exception>
    public static Setting With(Study stored, StudyKey key, Setting added)
    {
        Study first = stored.ForEachTrap()[0];
        object ValueOf(Setting item) => ((Array)key.ValueIn(KeyFormat.Of(key).Read(first, item))!).GetValue(0)!;

        Setting kept = AsTyped(stored, key) ?? AsStored(stored, key) ?? throw added.Origin.Refuse(
            "the stored points do not have this key, so there is no list to add to. Write it into the study, and run that.");
        Setting[] old = Listed(first, key, kept);
        Setting[] all = [.. old.Concat(Listed(first, key, added)).DistinctBy(item => SweptValue.Write(ValueOf(item)))];
        bool isAscending = key.Range != default && old.Select(ValueOf).SequenceEqual(old.Select(ValueOf).Order());
        return new SettingList(added.Origin, [.. isAscending ? all.OrderBy(ValueOf) : all.AsEnumerable()]);
    }

    private static Origin OriginOf(StudyKey key) => new("the stored study", 0, key.Name);

    /// <summary>With the default, if all points have the same. A quantity gets its unit, lest it look like a slip.</summary>
    private static Setting? AsStored(Study stored, StudyKey key)
    {
        if (StudyDocument.ValueOf(key, stored) is not { } value || value is JsonObject)
        {
            return null;
        }

        Setting setting = JsonSettings.Read(value.ToJsonString(), OriginOf(key));
        return key.Measure.BareUnit(stored.Units) is not { } unit ? setting : new SettingList(
            setting.Origin,
            [.. ValueFormats.Items(setting).Cast<Scalar>().Select(item => item with { Text = $"{item.Text} {unit.Symbol}" })]);
    }

    /// <summary>One setting for each value. Numbers keep their units.</summary>
    private static Setting[] Listed(Study study, StudyKey key, Setting setting)
    {
        var values = (Array)key.ValueIn(KeyFormat.Of(key).Read(study, setting))!;
        return key is not StudyKey<double[]>
                ? [.. values.Cast<object>().Select(value =>
                    new Scalar(setting.Origin, value is int[] counts ? $"{string.Join('+', counts)}+0" : SweptValue.Write(value)))]
            : NumberRange.ExpandAll(setting, ValueFormats.Number(key), study.Trap);
    }
}
