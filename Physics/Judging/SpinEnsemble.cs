namespace OrleansThermostat.Physics.Judging;

/// <summary>The canonical averages of fermions with fixed numbers of up and down spins, without the Zeeman energy.</summary>
/// <param name="Fermions">N↑ + N↓.</param>
/// <param name="Spin">|S_z| = |N↑ − N↓|/2.</param>
/// <param name="Energy">The sector's mean energy.</param>
/// <param name="FreeEnergy">−T ln Z of the sector.</param>
internal sealed record SectorState(int Fermions, double Spin, double Energy, double FreeEnergy)
{
    /// <summary>The orbital magnetisation; 0 without a field.</summary>
    public double Magnetisation { get; init; }
}

/// <summary>The canonical ensemble of N spin-½ fermions whose spins may turn, from that of each spin sector. Here k_B = 1.</summary>
/// <remarks>
/// Only the sectors with S_z ≥ 0 are given, since a sector and its mirror image differ only in their Zeeman energies ±z S_z. So
/// Z = Σ Z_s m_s, where m_s = 2 cosh(z S_z/T) counts both, and m_s = 1 for S_z = 0, which is its own mirror image.
/// </remarks>
internal sealed class SpinEnsemble
{
    private readonly SectorState[] _sectors;
    private readonly double _temperature;
    private readonly double _zeeman;

    // This is −T ln(Z_s m_s) of each sector.
    private readonly double[] _withMirror;

    /// <param name="sectors">All sectors of one N; none for the empty trap.</param>
    /// <param name="temperature">T.</param>
    /// <param name="zeeman">z = g μ_B B.</param>
    public SpinEnsemble(SectorState[] sectors, double temperature, double zeeman)
    {
        (_sectors, _temperature, _zeeman) = (sectors, temperature, zeeman);
        _withMirror = Array.ConvertAll(sectors, FreeEnergyWithMirror);
        if (sectors.Length > 0)
        {
            // The lowest term is taken out of the sum, so that no exponential overflows.
            double lowest = _withMirror.Min();
            FreeEnergy = lowest - temperature * Math.Log(_withMirror.Sum(free => Math.Exp((lowest - free) / temperature)));
        }
    }

    /// <summary>F = −T ln Z, which is 0 for the empty trap.</summary>
    public double FreeEnergy { get; }

    /// <summary>The mean energy, with the Zeeman energy.</summary>
    public double Energy => _sectors.Select((sector, index) => Probability(index) * (sector.Energy + ZeemanEnergy(sector))).Sum();

    public double Entropy => (Energy - FreeEnergy) / _temperature;

    /// <summary>−∂F/∂ω_c: the sectors' orbital magnetisation, and the share of the spins, whose z is proportional to ω_c.</summary>
    /// <param name="cyclotron">ω_c with its sign, in the unit of the energies.</param>
    public double Magnetisation(double cyclotron) =>
        _sectors.Select((sector, index) => Probability(index) * (sector.Magnetisation - ZeemanEnergy(sector) / cyclotron)).Sum();

    /// <summary>Z_s m_s/Z: the probability of the sector at this place in the list and of its mirror image together.</summary>
    public double Probability(int sector) => Math.Exp((FreeEnergy - _withMirror[sector]) / _temperature);

    private double FreeEnergyWithMirror(SectorState sector)
    {
        if (sector.Spin == 0)
        {
            return sector.FreeEnergy;
        }

        // T ln(2 cosh(x/T)) = x + T ln(1 + exp(−2x/T)), which cannot overflow for x ≥ 0.
        double split = Math.Abs(_zeeman) * sector.Spin;
        return sector.FreeEnergy - (split + _temperature * Math.Log(1 + Math.Exp(-2 * split / _temperature)));
    }

    // The mean of ±x with the weights exp(∓x/T) is −x tanh(x/T).
    private double ZeemanEnergy(SectorState sector)
    {
        double split = _zeeman * sector.Spin;
        return -split * Math.Tanh(split / _temperature);
    }
}
