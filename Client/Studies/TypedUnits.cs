using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Client.Studies;

/// <summary>Finds the unit that follows a number in the <see cref="UnitTable"/>, however it was typed.</summary>
internal static class TypedUnits
{
    /// <summary>The number as a bare one.</summary>
    public static double Convert(this Measure measure, Numeral number, TrapUnits trap, Origin origin) =>
        measure.UnitOf(number, trap.System, origin) is { } unit
            ? number.ToDouble(unit.PowerOfTen) * unit.Factor(trap) / unit.Divisor(trap)
            : number.ToDouble();

    /// <summary>Null for a bare number.</summary>
    /// <exception cref="InputException">The quantity does not take that unit.</exception>
    public static Unit? UnitOf(this Measure measure, Numeral number, UnitSystem system, Origin origin)
    {
        Unit? unit = number.Unit.Length == 0 ? null : Find(measure, number.Unit, system, origin);
        return !number.IsTimesTwoPi || unit is { CountsCycles: true }
            ? unit
            : throw origin.Refuse("a factor 2π goes only with a frequency in Hz, kHz or MHz, as in \"2π × 1.5 kHz\". Leave it out.");
    }

    /// <summary>Whether any of its numbers may have a unit.</summary>
    public static bool TakesUnits(this StudyKey key) => key.Measure != Measure.None || key is StudyKey<GaussianTerm[]>;

    /// <summary>How a key that has been read was written; null if all its numbers are bare. Its commonest unit is the one shown.</summary>
    public static TypedValue? AsTyped(this StudyKey key, Setting setting, UnitSystem system)
    {
        Numeral[] withUnits = !key.TakesUnits() ? [] :
            [.. Numbers(setting).Select(number => Numeral.Read(number, "")).Where(number => number.Unit != "")];
        if (withUnits.Length == 0)
        {
            return null;
        }

        Unit[] units = key.Measure == Measure.None ? [] : [.. withUnits.Select(each => key.Measure.UnitOf(each, system, setting.Origin)!)];
        string? commonest = units.Length == 0 ? null : units.CountBy(unit => unit.Symbol).MaxBy(unit => unit.Value).Key;
        string json = JsonSettings.Write(setting, ValueFormats.Items).ToJsonString();
        return new(commonest, json) { IsPhysical = units.Any(unit => unit.System is not null) };

        static IEnumerable<Setting> Numbers(Setting setting) => setting switch
        {
            SettingTable table => table.Entries.Where(entry => !entry.Key.Equals("scale", StringComparison.OrdinalIgnoreCase))
                .SelectMany(entry => Numbers(entry.Value)),
            SettingList list => list.Items.SelectMany(Numbers),
            _ => ValueFormats.Items(setting),
        };
    }

    private static Unit Find(Measure measure, string typed, UnitSystem system, Origin origin)
    {
        string written = Plain(typed);
        Unit[] named = [.. measure.Units().Where(unit => Plain(unit.Symbol).Equals(written, StringComparison.OrdinalIgnoreCase))];
        if (named.Length == 0)
        {
            // Letter case counts in what comes of names, or a megakelvin would pass for a millikelvin. Factors may stand in either order.
            written = Plain(UnitNames.AsSymbols(typed));
            bool IsWritten(Unit unit) => Plain(unit.Symbol) == written || Plain(string.Concat(unit.Symbol.Split(' ').Reverse())) == written;
            named = [.. measure.Units().Where(IsWritten)];
        }

        Unit found = named.FirstOrDefault(unit => unit.BelongsTo(system))
            ?? throw origin.Refuse(WhyNot(measure, Spelling.Show(typed), named, system));

        // Letter case is forgiven, except where it spells another unit.
        return found.Symbol[0] == 'M' && written == $"m{Plain(found.Symbol)[1..]}"
                ? throw origin.Refuse($"'{written}' is ambiguous: m stands for milli. Did you mean {found.Symbol}"
                    + (named.Any(unit => unit.System == UnitSystem.Electronic) ? ", or units = \"electronic\"?" : "?"))
            : found.Symbol[0] == 'm' && written is ['M', 'e', 'V', ..]
                ? throw origin.Refuse($"'{written}' is ambiguous: M stands for mega. Did you mean {found.Symbol}, or units = \"nuclear\"?")
            : found;
    }

    private static string WhyNot(Measure measure, string written, Unit[] ofOtherSystems, UnitSystem system)
    {
        string[] offered = [.. measure.UnitsIn(system).Select(unit => unit.Symbol)];
        string choice = offered.Length == 0 ? "give a bare number" : $"use {string.Join(", ", offered)} or a bare number";
        Unit[] inThisCase = [.. ofOtherSystems.Where(unit => Plain(unit.Symbol) == Plain(written))];
        Unit[] meant = inThisCase.Length > 0 ? inThisCase : ofOtherSystems;
        string others = string.Join(" or ", meant.Select(unit => $"\"{ValueFormats.NameOf(unit.System)}\"").Distinct());
        return others.Length > 0
            ? $"{written} is not one of the {ValueFormats.NameOf(system)} units. Set units = {others}, or {choice}."
            : $"'{written}' is not a unit of this key: {choice}.";
    }

    /// <summary>One spelling for all the ways of typing a symbol. The micro sign and both cases of mu become u.</summary>
    private static string Plain(string symbol) => string.Concat(symbol.Select(character => character switch
    {
        '\u00B5' or '\u03BC' or '\u039C' => "u",
        'ħ' or 'ℏ' => "hbar",
        'ω' => "omega",
        '²' => "2",
        '³' => "3",
        '₀' => "0",
        'ₑ' => "e",
        '^' or '*' or '·' or '_' => "",
        _ => char.IsWhiteSpace(character) ? "" : character.ToString(),
    })).Replace("lengths", "length", StringComparison.OrdinalIgnoreCase).Replace("hartree", "Ha", StringComparison.OrdinalIgnoreCase);
}
