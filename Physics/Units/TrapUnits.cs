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
}

/// <summary>Converts between a trap's oscillator units and the units of a <see cref="UnitSystem"/>.</summary>
/// <param name="System">The units to convert to.</param>
/// <param name="Mass">A fermion's mass in the system's unit.</param>
/// <param name="Omega">ħω in MeV (nuclear), or ω/2π in Hz (atomic). Oscillator units ignore mass and frequency.</param>
public sealed record TrapUnits(UnitSystem System, double Mass, double Omega)
{
    // CODATA 2018.
    private const double HbarCInMevFm = 197.3269804;
    private const double PlanckInJouleSeconds = 6.62607015e-34;
    private const double BoltzmannInJoulesPerKelvin = 1.380649e-23;
    private const double DaltonInKilograms = 1.66053906660e-27;

    /// <summary>ħω in <see cref="EnergyUnit"/>.</summary>
    public double Energy => Choose(Omega, 1, 1e9 * PlanckInJouleSeconds * Omega / BoltzmannInJoulesPerKelvin);

    /// <summary>The oscillator length √(ħ/mω) in <see cref="LengthUnit"/>.</summary>
    public double Length => Choose(
        HbarCInMevFm / Math.Sqrt(Mass * Omega), 1, 1e6 * Math.Sqrt(PlanckInJouleSeconds / (Mass * DaltonInKilograms * Omega)) / Math.Tau);

    /// <summary>One period of the trap in <see cref="TimeUnit"/>.</summary>
    public double Cycle => Choose(Math.Tau * HbarCInMevFm / Omega, Math.Tau, 1e3 / Omega);

    /// <summary>The symbol for energies and temperatures.</summary>
    public string EnergyUnit => Choose("MeV", "hbar omega", "nK");

    /// <summary>The symbol for lengths.</summary>
    public string LengthUnit => Choose("fm", "oscillator length", "um");

    /// <summary>The symbol for times.</summary>
    public string TimeUnit => Choose("fm/c", "1/omega", "ms");

    private T Choose<T>(T nuclear, T oscillator, T atomic) => System switch
    {
        UnitSystem.Nuclear => nuclear,
        UnitSystem.Atomic => atomic,
        _ => oscillator,
    };
}
