namespace OrleansThermostat.Physics.Judging;

/// <summary>The observables that have a reference, or a rule of their own.</summary>
internal static class Names
{
    public const string Energy = "energy";
    public const string HeatCapacity = "heat_capacity";
    public const string HeatCapacityFromEnergies = "heat_capacity_from_energies";
    public const string MeanSquaredRadius = "mean_squared_radius";
    public const string Occupations = "occupations";
    public const string SpeciesOccupations = "species_occupations";
    public const string Density = "density";
    public const string FermionTemperature = "fermion_temperature";
    public const string ThermometerTemperature = "thermometer_temperature";
}
