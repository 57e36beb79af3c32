using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Client.Studies;

/// <summary>The units that one kind of quantity may be written in.</summary>
internal sealed class AcceptedUnits(params AcceptedUnits.Unit[] units)
{
    // CODATA 2018.
    private const double DaltonInMev = 931.49410242;
    private const double BoltzmannInMillielectronvoltsPerKelvin = 0.08617333262145177;

    private static readonly Unit[] Electronvolts = Units(UnitSystem.Nuclear, ("MeV", 0), ("eV", -6), ("keV", -3), ("GeV", 3));

    private static readonly Unit[] Millielectronvolts = Units(UnitSystem.Electronic, ("meV", 0), ("ueV", -3), ("eV", 3));

    private static readonly Unit[] Hertz = Units(UnitSystem.Atomic, ("Hz", 0), ("kHz", 3), ("MHz", 6));

    /// <summary>In each system's unit of energy.</summary>
    private static readonly Unit[] Energies =
    [
        .. Electronvolts,
        .. Units(UnitSystem.Atomic, ("nK", 0), ("pK", -3), ("uK", 3), ("mK", 6), ("K", 9)),
        .. Millielectronvolts,
        .. Times(Units(UnitSystem.Electronic, ("K", 0), ("mK", -3)), _ => BoltzmannInMillielectronvoltsPerKelvin),
    ];

    /// <summary>In ħω. A frequency f stands for the energy hf.</summary>
    private static readonly Unit[] OscillatorEnergies = [.. Over(Energies, trap => trap.Energy), .. Over(Hertz, trap => trap.Omega)];

    /// <summary>A plain number, or one that is always in oscillator units.</summary>
    public static AcceptedUnits None { get; } = new();

    /// <summary>A temperature or an energy, converted to the study's unit.</summary>
    public static AcceptedUnits Temperature { get; } = new([.. Energies, new("hbar omega", System: null) { Factor = trap => trap.Energy }]);

    public static AcceptedUnits Frequency { get; } = new([.. Electronvolts, .. Hertz, .. Millielectronvolts]);

    public static AcceptedUnits Mass { get; } = new(
    [
        .. Electronvolts,
        .. Electronvolts.Select(unit => unit with { Symbol = unit.Symbol + "/c^2" }),
        new("u", UnitSystem.Nuclear) { Factor = _ => DaltonInMev },
        .. Units(UnitSystem.Atomic, ("u", 0), ("amu", 0), ("Da", 0)),
        .. Units(UnitSystem.Electronic, ("m_e", 0), ("m_0", 0)),
    ]);

    public static AcceptedUnits Field { get; } = new(Units(UnitSystem.Electronic, ("T", 0), ("tesla", 0), ("mT", -3)));

    public static AcceptedUnits Energy { get; } = new([.. OscillatorEnergies, new("hbar omega", System: null)]) { Bare = "hbar omega" };

    public static AcceptedUnits Length { get; } = new(Over(
        [
            .. Units(UnitSystem.Nuclear, ("fm", 0)),
            .. Units(UnitSystem.Atomic, ("um", 0), ("nm", -3)),
            .. Times(Units(UnitSystem.Atomic, ("a0", 0), ("bohr", 0)), _ => TrapUnits.BohrRadiusInMicrometres),
            .. Units(UnitSystem.Electronic, ("nm", 0), ("um", 3)),
        ],
        trap => trap.Length))
    {
        Bare = "oscillator lengths",
    };

    public static AcceptedUnits EnergyTimesLength { get; } = new(
    [
        .. Over(
            [
                .. Units(UnitSystem.Nuclear, ("MeV fm", 0)),
                .. Units(UnitSystem.Atomic, ("nK um", 0)),
                .. Units(UnitSystem.Electronic, ("meV nm", 0), ("eV nm", 3)),
            ],
            trap => trap.Energy * trap.Length),
        .. Over(Units(UnitSystem.Atomic, ("Hz um", 0), ("kHz um", 3)), trap => trap.Omega * trap.Length),
    ])
    {
        Bare = "oscillator units",
    };

    /// <summary>A volume, converted to cubic oscillator lengths.</summary>
    public static AcceptedUnits Volume { get; } = new(Times(
        [
            .. Units(UnitSystem.Nuclear, ("fm^3", 0)),
            .. Units(UnitSystem.Atomic, ("um^3", 0), ("nm^3", -9)),
            .. Units(UnitSystem.Electronic, ("nm^3", 0)),
        ],
        trap => 1 / (trap.Length * trap.Length * trap.Length)))
    {
        Bare = "oscillator units",
    };

    /// <summary>What a bare number counts, where that is not the study's own unit.</summary>
    public string? Bare { get; private init; }

    public static AcceptedUnits Of(Measure measure) => measure switch
    {
        Measure.Temperature => Temperature,
        Measure.Frequency => Frequency,
        Measure.Mass => Mass,
        Measure.Field => Field,
        Measure.Energy => Energy,
        Measure.Length => Length,
        Measure.EnergyTimesLength => EnergyTimesLength,
        Measure.Volume => Volume,
        _ => None,
    };

    /// <summary>The number as a bare one.</summary>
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
                ? throw origin.Refuse($"'{written}' is ambiguous: m stands for milli. Did you mean {found.Symbol}"
                    + (named.Any(unit => unit.System == UnitSystem.Electronic) ? ", or units = \"electronic\"?" : "?"))
            : found.System == UnitSystem.Electronic && written is ['M', 'e', 'V', ..]
                ? throw origin.Refuse($"'{written}' is ambiguous: M stands for mega. Did you mean {found.Symbol}, or units = \"nuclear\"?")
            : number.ToDouble(found.PowerOfTen) * found.Factor(trap) / found.Divisor(trap);
    }

    private string WhyNot(string written, Unit[] ofOtherSystems, UnitSystem system)
    {
        string[] offered = [.. units.Where(unit => unit.BelongsTo(system)).Select(unit => unit.Symbol)];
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
    }));

    private static Unit[] Units(UnitSystem system, params (string Symbol, int PowerOfTen)[] multiples) =>
        [.. multiples.Select(multiple => new Unit(multiple.Symbol, system, multiple.PowerOfTen))];

    private static Unit[] Times(Unit[] units, Func<TrapUnits, double> factor) => [.. units.Select(unit => unit with { Factor = factor })];

    private static Unit[] Over(Unit[] units, Func<TrapUnits, double> divisor) => [.. units.Select(unit => unit with { Divisor = divisor })];

    /// <summary>A unit worth 10^PowerOfTen × Factor / Divisor bare numbers. With no system it belongs to all.</summary>
    internal sealed record Unit(string Symbol, UnitSystem? System, int PowerOfTen = 0)
    {
        public Func<TrapUnits, double> Factor { get; init; } = _ => 1;

        public Func<TrapUnits, double> Divisor { get; init; } = _ => 1;

        public bool BelongsTo(UnitSystem system) => (System ?? system) == system;
    }
}
