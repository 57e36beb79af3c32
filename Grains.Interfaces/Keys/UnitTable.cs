using OrleansThermostat.Physics.Units;
using static OrleansThermostat.Physics.Units.UnitSystem;

namespace OrleansThermostat.Grains.Interfaces.Keys;

/// <summary>The units that each kind of quantity may be written in. The first of a system is the one that it usually has.</summary>
internal static class UnitTable
{
    // CODATA 2018.
    private const double DaltonInMev = 931.49410242;
    private const double BoltzmannInMillielectronvoltsPerKelvin = 0.08617333262145177;
    private const double MillielectronvoltInHartree = 1 / TrapUnits.HartreeInMillielectronvolts;

    // h/k_B, which is the energy of a trap of 1 Hz in atomic units.
    private static readonly double HertzInNanokelvin = new TrapUnits(Atomic, Mass: 1, Omega: 1).Energy;

    private static readonly Unit[] Electronvolts = Units(Nuclear, ("MeV", 0), ("eV", -6), ("keV", -3), ("GeV", 3));

    private static readonly Unit[] OfElectrons =
    [
        .. Units(Electronic, ("meV", 0), ("ueV", -3), ("eV", 3)),
        .. Units(Hartree, ("Ha", 0), ("mHa", -3)),
        .. Times(Units(Hartree, ("eV", 3), ("meV", 0)), _ => MillielectronvoltInHartree),
    ];

    private static readonly Unit[] Hertz =
    [
        .. Units(Atomic, ("Hz", 0), ("kHz", 3), ("MHz", 6)),
        .. Times(Units(Atomic, ("rad/s", 0), ("krad/s", 3)), _ => 1 / Math.Tau),
    ];

    /// <summary>In each system's unit of energy.</summary>
    private static readonly Unit[] Energies =
    [
        .. Electronvolts,
        .. Units(Atomic, ("nK", 0), ("pK", -3), ("uK", 3), ("mK", 6), ("K", 9)),
        .. OfElectrons,
        .. Times(Units(Electronic, ("K", 0), ("mK", -3)), _ => BoltzmannInMillielectronvoltsPerKelvin),
        .. Times(Units(Hartree, ("K", 0)), _ => BoltzmannInMillielectronvoltsPerKelvin * MillielectronvoltInHartree),
    ];

    private static readonly Unit[] Lengths =
    [
        .. Units(Nuclear, ("fm", 0)),
        .. Units(Atomic, ("um", 0), ("nm", -3)),
        .. Times(Units(Atomic, ("a0", 0), ("bohr", 0)), _ => TrapUnits.BohrRadiusInMicrometres),
        .. Units(Electronic, ("nm", 0), ("um", 3)),
        .. Units(Hartree, ("a0", 0), ("bohr", 0)),
        .. Times(Units(Hartree, ("nm", -3)), _ => 1 / TrapUnits.BohrRadiusInMicrometres),
    ];

    private static readonly Dictionary<Measure, Unit[]> ByMeasure = new()
    {
        [Measure.None] = [],

        // A frequency f stands for the energy hf, here and for a field and a force.
        [Measure.Temperature] =
            [.. Energies, .. Times(Hertz, _ => HertzInNanokelvin), new("hbar omega", System: null) { Factor = trap => trap.Energy }],
        [Measure.Frequency] = [.. Electronvolts, .. Hertz, .. OfElectrons],
        [Measure.Mass] =
        [
            .. Electronvolts,
            .. Electronvolts.Select(unit => unit with { Symbol = unit.Symbol + "/c^2" }),
            new("u", Nuclear) { Factor = _ => DaltonInMev },
            .. Units(Atomic, ("u", 0), ("amu", 0), ("Da", 0)),
            .. Units(Electronic, ("m_e", 0), ("m_0", 0)),
            .. Units(Hartree, ("m_e", 0), ("m_0", 0)),
        ],

        // An energy is ħω_c. Cyclotron(1) is ω_c/ω of a bare 1, which is a tesla in electronic units.
        [Measure.Field] =
        [
            .. Teslas(Electronic),
            .. Over([new("omega", System: null), new("hbar omega", System: null)], trap => trap.Cyclotron(1)),
            .. Over(Energies, trap => trap.Energy * trap.Cyclotron(1)),
            .. Over(Hertz, trap => trap.Omega),
            .. Times(Teslas(Hartree), trap => new TrapUnits(Electronic, trap.Mass, trap.Omega / MillielectronvoltInHartree).Cyclotron(1)),
        ],
        [Measure.Energy] = [.. Over(Energies, trap => trap.Energy), .. Over(Hertz, trap => trap.Omega), new("hbar omega", System: null)],
        [Measure.Length] = [.. Over(Lengths, trap => trap.Length), new("oscillator lengths", System: null)],
        [Measure.EnergyTimesLength] =
        [
            .. Over(
                [
                    .. Units(Nuclear, ("MeV fm", 0)), .. Units(Atomic, ("nK um", 0)), .. Units(Electronic, ("meV nm", 0), ("eV nm", 3)),
                    .. Units(Hartree, ("Ha a0", 0), ("Ha bohr", 0)),
                ],
                trap => trap.Energy * trap.Length),
            .. Over(Units(Atomic, ("Hz um", 0), ("kHz um", 3)), trap => trap.Omega * trap.Length),
            new("oscillator units", System: null),
        ],
        [Measure.Volume] =
        [
            .. Times(
                [
                    .. Units(Nuclear, ("fm^3", 0)), .. Units(Atomic, ("um^3", 0), ("nm^3", -9)), .. Units(Electronic, ("nm^3", 0)),
                    .. Units(Hartree, ("a0^3", 0)),
                ],
                trap => 1 / (trap.Length * trap.Length * trap.Length)),
            new("oscillator units", System: null),
        ],
    };

    public static IReadOnlyList<Unit> Units(this Measure measure) => ByMeasure[measure];

    public static IEnumerable<Unit> UnitsIn(this Measure measure, UnitSystem system) =>
        measure.Units().Where(unit => unit.BelongsTo(system));

    /// <summary>Whether a bare number is in oscillator units, whatever the study's units are.</summary>
    public static bool IsOfOscillator(this Measure measure) =>
        measure is Measure.Energy or Measure.Length or Measure.EnergyTimesLength or Measure.Volume;

    /// <summary>The same in one system of units. A bare field is in oscillator units in all but electronic ones.</summary>
    public static bool IsOfOscillatorIn(this Measure measure, UnitSystem system) =>
        measure.IsOfOscillator() || (measure == Measure.Field && system != Electronic);

    /// <summary>That of a bare number; null for a pure one.</summary>
    public static Unit? BareUnit(this Measure measure, UnitSystem system) =>
        measure.IsOfOscillator() ? measure.Units()[^1] : measure.UnitsIn(system).FirstOrDefault();

    private static Unit[] Units(UnitSystem system, params (string Symbol, int PowerOfTen)[] multiples) =>
        [.. multiples.Select(multiple => new Unit(multiple.Symbol, system, multiple.PowerOfTen))];

    private static Unit[] Teslas(UnitSystem system) => Units(system, ("T", 0), ("tesla", 0), ("mT", -3));

    private static Unit[] Times(Unit[] units, Func<TrapUnits, double> factor) =>
        [.. units.Select(unit => unit with { Factor = trap => unit.Factor(trap) * factor(trap) })];

    private static Unit[] Over(Unit[] units, Func<TrapUnits, double> divisor) => [.. units.Select(unit => unit with { Divisor = divisor })];
}
