using System.Text.RegularExpressions;

namespace OrleansThermostat.Client.Studies;

/// <summary>The names of units, as people and the unit libraries of Python write them out.</summary>
internal static class UnitNames
{
    /// <summary>A name stands before any that is a part of it.</summary>
    private static readonly (string Pattern, string Symbol)[] Symbols =
    [
        ("electron[_ ]?volts?", "eV"), ("electron[_ ]?mass(es)?", "m_e"), ("(unified[_ ])?atomic[_ ]mass[_ ](units?|constant)", "u"),
        ("daltons?", "Da"), ("kelvins?", "K"), ("teslas?", "T"), ("hertz", "Hz"), ("hartrees?|E_h", "Ha"), ("radians?", "rad"),
        ("seconds?", "s"), ("met(er|re)s?", "m"), ("microns?", "um"), ("fermis?", "fm"), ("bohr[_ ]radi(us|i)", "a0"),
        ("femto", "f"), ("pico", "p"), ("nano", "n"), ("micro", "u"), ("milli", "m"), ("kilo", "k"), ("mega", "M"), ("giga", "G"),
    ];

    private static readonly (Regex Name, string Symbol)[] Replacements =
        Array.ConvertAll(Symbols, it => (new Regex(it.Pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant), it.Symbol));

    /// <summary>Such as meV for millielectron_volt. What is no name stays as it is.</summary>
    public static string AsSymbols(string unit) => Replacements.Aggregate(unit, (text, next) => next.Name.Replace(text, next.Symbol));
}
