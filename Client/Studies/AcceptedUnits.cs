using OrleansThermostat.Client.Input;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Client.Studies;

/// <summary>The units that one kind of quantity may be written in.</summary>
internal sealed class AcceptedUnits(params AcceptedUnits.Unit[] units)
{
    // CODATA 2018.
    private const double DaltonInMev = 931.49410242;

    private static readonly Unit[] Electronvolts = Units(UnitSystem.Nuclear, ("MeV", 0), ("eV", -6), ("keV", -3), ("GeV", 3));

    /// <summary>A plain number, or one that is always in oscillator units.</summary>
    public static AcceptedUnits None { get; } = new();

    public static AcceptedUnits Temperature { get; } = new(
    [
        .. Electronvolts,
        .. Units(UnitSystem.Atomic, ("nK", 0), ("pK", -3), ("uK", 3), ("mK", 6), ("K", 9)),
        new("hbar omega", System: null, Factor: trap => trap.Energy),
    ]);

    public static AcceptedUnits Frequency { get; } =
        new([.. Electronvolts, .. Units(UnitSystem.Atomic, ("Hz", 0), ("kHz", 3), ("MHz", 6))]);

    public static AcceptedUnits Mass { get; } = new(
    [
        .. Electronvolts,
        .. Electronvolts.Select(unit => unit with { Symbol = unit.Symbol + "/c^2" }),
        new("u", UnitSystem.Nuclear, Factor: _ => DaltonInMev),
        .. Units(UnitSystem.Atomic, ("u", 0), ("amu", 0), ("Da", 0)),
    ]);

    /// <summary>A volume, converted to cubic oscillator lengths.</summary>
    public static AcceptedUnits Volume { get; } = new(
    [
        .. Units(UnitSystem.Nuclear, ("fm^3", 0))
            .Concat(Units(UnitSystem.Atomic, ("um^3", 0), ("nm^3", -9)))
            .Select(unit => unit with { Factor = trap => 1 / (trap.Length * trap.Length * trap.Length) }),
    ]);

    /// <summary>The number in the study's own units.</summary>
    public double Convert(Numeral number, TrapUnits trap, Origin origin)
    {
        if (number.Unit.Length == 0)
        {
            return number.ToDouble();
        }

        string written = Plain(number.Unit);
        Unit[] named = [.. units.Where(unit => Plain(unit.Symbol).Equals(written, StringComparison.OrdinalIgnoreCase))];
        Unit found = named.FirstOrDefault(unit => unit.BelongsTo(trap.System))
            ?? throw origin.Refuse(WhyNot(Spelling.Show(number.Unit), named, trap.System));

        // Letter case is forgiven, except where it spells another unit.
        return found.Symbol[0] == 'M' && written == $"m{Plain(found.Symbol)[1..]}"
            ? throw origin.Refuse($"'{written}' is ambiguous: m stands for milli. Did you mean {found.Symbol}?")
            : number.ToDouble(found.PowerOfTen) * (found.Factor?.Invoke(trap) ?? 1);
    }

    private string WhyNot(string written, Unit[] ofOtherSystems, UnitSystem system)
    {
        string[] offered = [.. units.Where(unit => unit.BelongsTo(system)).Select(unit => unit.Symbol)];
        string choice = offered.Length == 0 ? "give a bare number" : $"use {string.Join(", ", offered)} or a bare number";
        return ofOtherSystems is [{ System: { } other }, ..]
            ? $"{written} is not one of the {ValueFormats.NameOf(system)} units. Set units = \"{ValueFormats.NameOf(other)}\", or {choice}."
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
        '^' or '*' or '_' => "",
        _ => char.IsWhiteSpace(character) ? "" : character.ToString(),
    }));

    private static Unit[] Units(UnitSystem system, params (string Symbol, int PowerOfTen)[] multiples) =>
        [.. multiples.Select(multiple => new Unit(multiple.Symbol, system, multiple.PowerOfTen))];

    /// <summary>A unit worth 10^PowerOfTen × Factor bare numbers. With no system it belongs to all.</summary>
    internal sealed record Unit(string Symbol, UnitSystem? System, int PowerOfTen = 0, Func<TrapUnits, double>? Factor = null)
    {
        public bool BelongsTo(UnitSystem system) => (System ?? system) == system;
    }
}
