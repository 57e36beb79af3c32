using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Units;
using static System.FormattableString;

namespace OrleansThermostat.Client.Studies;

/// <summary>Says how a bare number was read, wherever its writer may have meant another unit.</summary>
/// <param name="study">With one trap frequency.</param>
/// <param name="namesUnits">Whether its units were chosen, and are not just the default.</param>
internal sealed class UnitNotes(Study study, bool namesUnits)
{
    private readonly TrapUnits _trap = study.Trap;

    /// <param name="key">It has been read without a problem.</param>
    /// <param name="setting">What was given for it.</param>
    public IEnumerable<string> About(StudyKey key, Setting setting)
    {
        if (key is StudyKey<GaussianTerm[]>)
        {
            return (from term in (setting is SettingList list ? list.Items : [setting]).Cast<SettingTable>()
                    from part in term.Entries
                    let row = StudyKeys.Find($"interaction.{part.Key}")!
                    select BareNumber(row, [part.Value])).OfType<string>().Take(1);
        }

        if (key.Name == StudyKeys.Seed && ValueFormats.WrappedBits(setting) is { } seed)
        {
            string text = Invariant($"a seed has a sign, so these 64 bits are read as {seed}. Write {seed} to do without this note.");
            return [setting.Origin.Describe(text)];
        }

        Setting[] items = key.Range == default ? [] : [.. ValueFormats.Items(setting)];
        return items.OfType<SettingTable>().Select(range => SingleValue(key, range))
            .Append(BareNumber(key, [.. items.SelectMany(item => Quantities(key, item))])).OfType<string>();
    }

    private IEnumerable<Setting> Quantities(StudyKey key, Setting item) => item is not SettingTable range ? [item] :
        from name in (string[])["from", "to", "step"]
        where range.Entries.ContainsKey(name) && !(name == "step" && NumberRange.StepTakesUnit(range, key.Measure, _trap))
        select range.Entries[name];

    private string? SingleValue(StudyKey key, SettingTable range)
    {
        ValueFormat<double> anyNumber = ValueFormats.Number(new(double.MinValue, double.MaxValue), key.Measure);
        return NumberRange.Expand(range, anyNumber, _trap).Length > 1 ? null : range.Origin.Describe(
            $"this range has only one value, {Spelling.Show(range.Entries["from"].TextOr(""))}. Check its ends and its step.");
    }

    private string? BareNumber(StudyKey key, Setting[] quantities)
    {
        (Setting Setting, double Number, Unit? Unit)[] read =
        [
            .. from setting in quantities
               let numeral = Numeral.Read(setting, "")
               select (setting, numeral.ToDouble(), key.Measure.UnitOf(numeral, _trap.System, setting.Origin)),
        ];
        Unit? own = key.Measure.BareUnit(_trap.System);
        Unit? meant = read.Select(it => it.Unit).FirstOrDefault(unit => unit is not null && unit.SizeIn(_trap) != 1) ?? Expected(key);
        if (meant is null || read.FirstOrDefault(it => it is { Unit: null, Number: not 0 }) is not { Setting: { } bare, Number: var value })
        {
            return null;
        }

        string typed = Numeral.Write(value);
        string size = Invariant($"{value / meant.SizeIn(_trap):G3} {meant.Symbol}");
        bool shrinksInField = key.Name == StudyKeys.LabelWidth && study.HasField && read.All(it => it.Unit?.System is null);
        return bare.Origin.Describe(
            $"the bare {typed} is read as {typed} {own?.Symbol}, which is {size}{(shrinksInField ? ", and less in a field" : "")}. "
            + $"Write \"{typed} {meant.Symbol}\" or \"{typed} {own?.Symbol}\", whichever is meant.");
    }

    /// <summary>The unit that a study in physical units suggests for a key whose bare numbers do not follow them.</summary>
    private Unit? Expected(StudyKey key)
    {
        bool isDefault = KeyFormat.Of(key).Write(study)?.ToJsonString() is { } value
            && value == KeyFormat.Of(key).Write(new Study())?.ToJsonString();
        Unit[] physical = [.. key.Measure.UnitsIn(_trap.System).Where(unit => unit.System is not null)];
        return !namesUnits || !key.Measure.IsOfOscillatorIn(_trap.System) || isDefault ? null
            : physical.FirstOrDefault(unit => unit.Symbol == key.Swept?.LabelUnit(study)?.Symbol) ?? physical.FirstOrDefault();
    }
}
