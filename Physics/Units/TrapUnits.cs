namespace OrleansThermostat.Physics.Units;

/// <summary>The units of bare numbers in a study and in its outputs.</summary>
public enum UnitSystem
{
    /// <summary>Energies, temperatures, masses and ħω in MeV; lengths in fm; times in fm/c.</summary>
    Nuclear = 0,

    /// <summary>ħ = m = ω = k_B = 1.</summary>
    Oscillator = 1,

    /// <summary>Energies and temperatures in nK; the trap frequency ω/2π in Hz; masses in u; lengths in µm; times in ms.</summary>
    Atomic = 2,

    /// <summary>Energies, temperatures and ħω in meV; masses in electron masses; lengths in nm; times in ps.</summary>
    Electronic = 3,

    /// <summary>Energies, temperatures and ħω in Ha; masses in electron masses; lengths in Bohr radii; times in ħ/Ha.</summary>
    Hartree = 4,
}

/// <summary>Converts between a trap's oscillator units and the units of a <see cref="UnitSystem"/>.</summary>
/// <param name="System">The units to convert to.</param>
/// <param name="Mass">A fermion's mass in the system's unit.</param>
/// <param name="Omega">ħω in the system's unit of energy, but ω/2π in Hz in atomic units. Oscillator units ignore it and the mass.</param>
public sealed record TrapUnits(UnitSystem System, double Mass, double Omega)
{
    /// <summary>a₀, in which scattering lengths are quoted.</summary>
    public const double BohrRadiusInMicrometres = 5.29177210903e-5;

    /// <summary>The mean distance of two fermions in a square well's lowest state, over its width: ⅓ − 5/4π².</summary>
    internal const double SofteningOfASquareWell = 0.207;

    // CODATA 2018, for good: points are named and seeded by numbers that follow from these, so a study file must always give the same.
    internal const double HartreeInMillielectronvolts = 27_211.386245988;
    private const double HbarCInMevFm = 197.3269804;
    private const double PlanckInJouleSeconds = 6.62607015e-34;
    private const double BoltzmannInJoulesPerKelvin = 1.380649e-23;
    private const double DaltonInKilograms = 1.66053906660e-27;
    private const double ElectronInMev = 0.51099895000;
    private const double PlanckInMillielectronvoltPicoseconds = 4.135667696923859;

    // −ζ(1/2), of Olshanii, Phys. Rev. Lett. 81 (1998) 938.
    private const double Olshanii = 1.4603545088095868;

    // ħe/m_e, twice Bohr's magneton.
    private const double CyclotronInMillielectronvoltsPerTesla = 0.11576763612;

    /// <summary>
    /// Ω/ω in a magnetic field, whose stiffened trap then gives <see cref="Energy"/>, <see cref="Length"/> and <see cref="Cycle"/>.
    /// </summary>
    public double Stiffening { get; init; } = 1;

    /// <summary>ħω in <see cref="EnergyUnit"/>.</summary>
    public double Energy => Stiffening * Choose(Omega, 1, 1e9 * PlanckInJouleSeconds * Omega / BoltzmannInJoulesPerKelvin, Omega, Omega);

    /// <summary>The oscillator length √(ħ/mω) in <see cref="LengthUnit"/>.</summary>
    public double Length => Choose(
        HbarCInMevFm / Math.Sqrt(Mass * Omega),
        1,
        1e6 * Math.Sqrt(PlanckInJouleSeconds / (Mass * DaltonInKilograms * Omega)) / Math.Tau,
        1e-6 * HbarCInMevFm / Math.Sqrt(Mass * ElectronInMev * 1e-9 * Omega),
        1 / Math.Sqrt(Mass * Omega)) / Math.Sqrt(Stiffening);

    /// <summary>One period of the trap in <see cref="TimeUnit"/>.</summary>
    public double Cycle => Choose(
        Math.Tau * HbarCInMevFm / Omega, Math.Tau, 1e3 / Omega, PlanckInMillielectronvoltPicoseconds / Omega, Math.Tau / Omega)
        / Stiffening;

    /// <summary>The symbol for energies and temperatures.</summary>
    public string EnergyUnit => Choose("MeV", "hbar omega", "nK", "meV", "Ha");

    /// <summary>The symbol for lengths.</summary>
    public string LengthUnit => Choose("fm", "oscillator length", "um", "nm", "a0");

    /// <summary>The symbol for times.</summary>
    public string TimeUnit => Choose("fm/c", "1/omega", "ms", "ps", "hbar/Ha");

    /// <summary>Whether the fermions are electrons, whose medium gives their Coulomb force.</summary>
    internal bool HasElectrons => System is UnitSystem.Electronic or UnitSystem.Hartree;

    /// <summary>λ of λ/r in oscillator units, between electrons in a medium: √(Ha*/ħω), with the effective Hartree energy.</summary>
    /// <param name="permittivity">Relative to the vacuum's.</param>
    /// <exception cref="InvalidOperationException">The units are neither electronic nor Hartree's.</exception>
    public double CoulombStrength(double permittivity) => HasElectrons
        ? Math.Sqrt((System == UnitSystem.Hartree ? 1 : HartreeInMillielectronvolts) * Mass / Omega) / permittivity
        : throw new InvalidOperationException("A permittivity gives a Coulomb force in electronic and Hartree units only.");

    /// <summary>ω_c/ω of a field, which is in tesla in electronic units and is that ratio itself in all others.</summary>
    public double Cyclotron(double field) =>
        System == UnitSystem.Electronic ? CyclotronInMillielectronvoltsPerTesla * field / (Mass * Omega) : field;

    /// <summary>g μ_B B in meV, for a field in tesla: the energy between an electron's two spin states.</summary>
    public static double ZeemanEnergy(double gFactor, double field) => 0.5 * CyclotronInMillielectronvoltsPerTesla * gFactor * field;

    /// <summary>g of g δ(x) in oscillator units, between atoms in a tube: 2ħω⊥ a/(1 − a/a_c), with a_c the resonance's.</summary>
    /// <param name="scatteringLength">a in three dimensions, in oscillator lengths.</param>
    /// <param name="transverseOmega">ω⊥, in the unit of <see cref="Omega"/>.</param>
    public double ContactStrength(double scatteringLength, double transverseOmega) =>
        2 * InOmega(transverseOmega) * scatteringLength / (1 - scatteringLength / ResonantScatteringLength(transverseOmega));

    /// <summary>The scattering length of the confinement resonance, where g changes sign through infinity, in oscillator lengths.</summary>
    /// <param name="transverseOmega">ω⊥, in the unit of <see cref="Omega"/>.</param>
    public double ResonantScatteringLength(double transverseOmega) => Math.Sqrt(2 / InOmega(transverseOmega)) / Olshanii;

    private double InOmega(double frequency) => System == UnitSystem.Oscillator ? frequency : frequency / Omega;

    private T Choose<T>(T nuclear, T oscillator, T atomic, T electronic, T hartree) => System switch
    {
        UnitSystem.Nuclear => nuclear,
        UnitSystem.Atomic => atomic,
        UnitSystem.Electronic => electronic,
        UnitSystem.Hartree => hartree,
        _ => oscillator,
    };
}
