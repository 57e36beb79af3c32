namespace OrleansThermostat.Physics.Ensembles.Diagonalisation;

/// <summary>
/// The canonical ensemble of a spectrum. The states beyond its cut, where the force matters least, are taken to be the ideal gas's,
/// raised by the pair energy at the cut. Their sums are the ideal gas's closed forms less its states within the cut.
/// </summary>
internal sealed class ThermalState
{
    // A tail with a smaller share of the ideal gas is lost in the rounding of that difference, and is left out.
    private const double SmallestTail = 1e-10;

    public ThermalState(Spectrum spectrum, double temperature)
    {
        Spectrum = spectrum;
        var idealGas = new IdealGas(spectrum.Fermions);
        var centre = new CentreOfMass(spectrum.Fermions, temperature);

        bool hasTail = ShareBeyond(spectrum.Fermions, spectrum.Quanta, temperature) > SmallestTail;
        double freeGround = idealGas.GroundEnergy + spectrum.HighestPairEnergy;
        double lowest = hasTail ? Math.Min(spectrum.States[0].Energy, freeGround) : spectrum.States[0].Energy;
        double Boltzmann(double energy) => Math.Exp((lowest - energy) / temperature);

        List<(double Weight, double Energy, double Variance)> parts = [];
        var cold = new OneBodyMatrix(spectrum.Orbitals);
        foreach (Eigenstate state in spectrum.States)
        {
            parts.Add((Boltzmann(state.Energy), state.Energy, 0));
            cold.Add(Boltzmann(state.Energy), state.OneBody);
        }

        double idealWeight = hasTail ? Boltzmann(freeGround) / GroundShare(spectrum.Fermions, temperature) : 0;
        if (hasTail)
        {
            parts.Add((
                idealWeight,
                freeGround + idealGas.Excitation(temperature) - centre.Excitation,
                temperature * temperature * (idealGas.HeatCapacity(temperature) - centre.HeatCapacity)));
            foreach (FreeShell shell in spectrum.FreeShells)
            {
                parts.Add((-shell.States * Boltzmann(freeGround + shell.Quanta), freeGround + shell.Quanta, 0));
                cold.Add(-Boltzmann(freeGround + shell.Quanta), shell.OneBody);
            }
        }

        double partitionSum = parts.Sum(part => part.Weight);
        double mean = parts.Sum(part => part.Weight * part.Energy) / partitionSum;
        double variance = parts.Sum(part => part.Weight * (Math.Pow(part.Energy - mean, 2) + part.Variance)) / partitionSum;
        Energy = mean + centre.Excitation;
        FreeEnergy = lowest + temperature * Math.Log((1 - Math.Exp(-1 / temperature)) / partitionSum);
        HeatCapacity = variance / temperature / temperature + centre.HeatCapacity;
        Profiles = new ThermalProfiles(spectrum.Fermions, temperature, cold, idealWeight, partitionSum);
    }

    public Spectrum Spectrum { get; }

    public double Energy { get; }

    public double FreeEnergy { get; }

    public double Entropy => (Energy - FreeEnergy) / Profiles.Temperature;

    public double HeatCapacity { get; }

    public ThermalProfiles Profiles { get; }

    /// <summary>The probability that the ideal gas has more than this many quanta of relative motion.</summary>
    public static double ShareBeyond(int fermions, int quanta, double temperature)
    {
        double[] shares = new double[quanta + 1];
        shares[0] = GroundShare(fermions, temperature);
        for (int frequency = 2; frequency <= fermions; frequency++)
        {
            for (int total = frequency; total <= quanta; total++)
            {
                shares[total] += Math.Exp(-frequency / temperature) * shares[total - frequency];
            }
        }

        return 1 - shares.Sum();
    }

    // The ideal gas's relative motion is that of oscillators of frequency 2…N.
    private static double GroundShare(int fermions, double temperature) =>
        Enumerable.Range(2, fermions - 1).Aggregate(1.0, (share, frequency) => share * (1 - Math.Exp(-frequency / temperature)));
}
