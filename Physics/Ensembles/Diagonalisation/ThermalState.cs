namespace OrleansThermostat.Physics.Ensembles.Diagonalisation;

/// <summary>
/// The canonical ensemble of a spectrum. The states beyond its cut, where the force matters least, are taken to be the ideal gas's,
/// raised by the pair energy at the cut. Their sums are the ideal gas's closed forms less its states within the cut.
/// </summary>
internal sealed class ThermalState
{
    // A tail with a smaller share of the ideal gas is lost in the rounding of that difference, and is left out.
    private const double SmallestTail = 1e-10;

    private readonly double _temperature;
    private readonly IdealGas _idealGas;
    private readonly CentreOfMass _centre;

    // Z times a one-body result is that of `cold` with its centre of mass heated, plus `idealWeight` times the ideal gas's.
    private readonly OneBodyMatrix _cold;
    private readonly double _idealWeight;
    private readonly double _partitionSum;

    public ThermalState(Spectrum spectrum, double temperature)
    {
        Spectrum = spectrum;
        _temperature = temperature;
        _idealGas = new IdealGas(spectrum.Fermions);
        _centre = new CentreOfMass(spectrum.Fermions, temperature);

        bool hasTail = ShareBeyond(spectrum.Fermions, spectrum.Quanta, temperature) > SmallestTail;
        double freeGround = _idealGas.GroundEnergy + spectrum.HighestPairEnergy;
        double lowest = hasTail ? Math.Min(spectrum.States[0].Energy, freeGround) : spectrum.States[0].Energy;
        double Boltzmann(double energy) => Math.Exp((lowest - energy) / temperature);

        List<(double Weight, double Energy, double Variance)> parts = [];
        _cold = new OneBodyMatrix(spectrum.Orbitals);
        foreach (Eigenstate state in spectrum.States)
        {
            parts.Add((Boltzmann(state.Energy), state.Energy, 0));
            _cold.Add(Boltzmann(state.Energy), state.OneBody);
        }

        if (hasTail)
        {
            _idealWeight = Boltzmann(freeGround) / GroundShare(spectrum.Fermions, temperature);
            parts.Add((
                _idealWeight,
                freeGround + _idealGas.Excitation(temperature) - _centre.Excitation,
                temperature * temperature * (_idealGas.HeatCapacity(temperature) - _centre.HeatCapacity)));
            foreach (FreeShell shell in spectrum.FreeShells)
            {
                parts.Add((-shell.States * Boltzmann(freeGround + shell.Quanta), freeGround + shell.Quanta, 0));
                _cold.Add(-Boltzmann(freeGround + shell.Quanta), shell.OneBody);
            }
        }

        _partitionSum = parts.Sum(part => part.Weight);
        double mean = parts.Sum(part => part.Weight * part.Energy) / _partitionSum;
        double variance = parts.Sum(part => part.Weight * (Math.Pow(part.Energy - mean, 2) + part.Variance)) / _partitionSum;
        Energy = mean + _centre.Excitation;
        FreeEnergy = lowest + temperature * Math.Log((1 - Math.Exp(-1 / temperature)) / _partitionSum);
        HeatCapacity = variance / temperature / temperature + _centre.HeatCapacity;
    }

    public Spectrum Spectrum { get; }

    public double Energy { get; }

    public double FreeEnergy { get; }

    public double HeatCapacity { get; }

    // In the ideal gas Σx² equals the energy.
    public double MeanSquaredRadius => Total(_idealGas.Energy(_temperature), _centre.SquaredPositions(_cold)) / Spectrum.Fermions;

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

    public double[] Occupations(int levels) =>
        [.. _idealGas.Occupations(_temperature, levels)
            .Zip(_centre.Occupations(_cold, levels), (ideal, rest) => Math.Min(1, Total(ideal, rest)))];

    public double[] Density(IReadOnlyList<double> positions) =>
        [.. _idealGas.Density(_temperature, positions).Zip(_centre.Density(_cold, positions), Total)];

    // The ideal gas's relative motion is that of oscillators of frequency 2…N.
    private static double GroundShare(int fermions, double temperature) =>
        Enumerable.Range(2, fermions - 1).Aggregate(1.0, (share, frequency) => share * (1 - Math.Exp(-frequency / temperature)));

    private double Total(double ideal, double rest) => Math.Max(0, (_idealWeight * ideal + rest) / _partitionSum);
}
