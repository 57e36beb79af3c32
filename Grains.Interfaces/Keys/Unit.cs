using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Grains.Interfaces.Keys;

/// <summary>A unit worth 10^PowerOfTen × Factor / Divisor bare numbers. With no system it belongs to all.</summary>
/// <param name="Symbol">In plain letters, as a study file can hold it anywhere.</param>
/// <param name="System">The units in which it is accepted.</param>
/// <param name="PowerOfTen">Kept apart, so that 10000 keV has the bits of 10 MeV.</param>
internal sealed record Unit(string Symbol, UnitSystem? System, int PowerOfTen = 0)
{
    public Func<TrapUnits, double> Factor { get; init; } = _ => 1;

    public Func<TrapUnits, double> Divisor { get; init; } = _ => 1;

    /// <summary>Whether it counts cycles, so that 2π times a number of it is the same frequency in radians.</summary>
    public bool CountsCycles => Symbol.EndsWith("Hz", StringComparison.Ordinal);

    /// <summary>The symbol as a label has it.</summary>
    public string Shown => Symbol switch
    {
        "omega" => "ω",
        "hbar omega" => "ħω",
        "oscillator lengths" => "ℓ",
        _ => string.Join(' ', Symbol.Split(' ').Select(word => word is ['u', _, ..] and not "units" ? $"µ{word[1..]}" : word)),
    };

    public bool BelongsTo(UnitSystem system) => (System ?? system) == system;

    /// <summary>In bare numbers.</summary>
    public double SizeIn(TrapUnits trap) => Math.Pow(10, PowerOfTen) * Factor(trap) / Divisor(trap);
}
