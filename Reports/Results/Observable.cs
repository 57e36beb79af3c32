namespace OrleansThermostat.Reports.Results;

/// <summary>The observables that have a place of their own in some output. All others are carried without being known.</summary>
internal static class Observable
{
    public const string Energy = "energy";
    public const string MeanFieldEnergy = "mean_field_energy";
    public const string HeatCapacity = "heat_capacity";
    public const string HeatCapacityFromEnergies = "heat_capacity_from_energies";
    public const string FermionTemperature = "fermion_temperature";
    public const string ThermometerTemperature = "thermometer_temperature";
    public const string MeanSquaredRadius = "mean_squared_radius";
    public const string Occupations = "occupations";
    public const string SpeciesOccupations = "species_occupations";
    public const string Density = "density";
    public const string ConditionalDensity = "conditional_density";
    public const string FixedRadius = "fixed_radius";

    /// <summary>Whether it is one of the above, for which the report has made its own choice of figure.</summary>
    public static bool IsKnown(string name) => name is Energy or MeanFieldEnergy or HeatCapacity or HeatCapacityFromEnergies
        or FermionTemperature or ThermometerTemperature or MeanSquaredRadius or Occupations or SpeciesOccupations or Density
        or ConditionalDensity or FixedRadius;
}
