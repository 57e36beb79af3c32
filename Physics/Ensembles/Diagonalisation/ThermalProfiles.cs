namespace OrleansThermostat.Physics.Ensembles.Diagonalisation;

/// <summary>The one-body results of a <see cref="ThermalState"/>, which need nothing more of its spectrum.</summary>
/// <remarks>Z times a result is that of the cold matrix with its centre of mass heated, plus the ideal gas's times its weight.</remarks>
/// <param name="Fermions">N.</param>
/// <param name="Temperature">In ħω.</param>
/// <param name="Cold">The states' matrices, summed with their Boltzmann weights.</param>
/// <param name="IdealWeight">That of the ideal gas, which stands for the states beyond the cut.</param>
/// <param name="PartitionSum">Z.</param>
internal sealed record ThermalProfiles(int Fermions, double Temperature, OneBodyMatrix Cold, double IdealWeight, double PartitionSum)
{
    private IdealGas Ideal => new(Fermions);

    private CentreOfMass Centre => new(Fermions, Temperature);

    // In the ideal gas Σx² equals the energy.
    public double MeanSquaredRadius() => Total(Ideal.Energy(Temperature), Centre.SquaredPositions(Cold)) / Fermions;

    public double[] Occupations(int levels) =>
        [.. Ideal.Occupations(Temperature, levels).Zip(Centre.Occupations(Cold, levels), (ideal, rest) => Math.Min(1, Total(ideal, rest)))];

    public double[] Density(IReadOnlyList<double> positions) =>
        [.. Ideal.Density(Temperature, positions).Zip(Centre.Density(Cold, positions), Total)];

    private double Total(double ideal, double rest) => Math.Max(0, (IdealWeight * ideal + rest) / PartitionSum);
}
