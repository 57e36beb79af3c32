namespace OrleansThermostat.Physics.Observables;

/// <summary>The names of the results that other code asks for. They stand in the outputs, so none may change.</summary>
internal static class Observable
{
    public const string Energy = "energy";
    public const string MeanFieldEnergy = "mean_field_energy";
    public const string HeatCapacity = "heat_capacity";
    public const string HeatCapacityFromEnergies = "heat_capacity_from_energies";
    public const string FreeEnergy = "free_energy";
    public const string Entropy = "entropy";
    public const string ChemicalPotential = "chemical_potential";
    public const string AdditionEnergy = "addition_energy";
    public const string InteractionEnergy = "interaction_energy";
    public const string SeparationEnergy = "separation_energy";
    public const string Probability = "probability";
    public const string Magnetisation = "magnetisation";
    public const string AngularMomentum = "angular_momentum";
    public const string FermionTemperature = "fermion_temperature";
    public const string ThermometerTemperature = "thermometer_temperature";
    public const string MeanSquaredRadius = "mean_squared_radius";
    public const string Occupations = "occupations";
    public const string SpeciesOccupations = "species_occupations";
    public const string Density = "density";
    public const string ConditionalDensity = "conditional_density";
    public const string FixedRadius = "fixed_radius";
    public const string PlaneDensity = "plane_density";
    public const string Shots = "shots";
    public const string AxisNames = "xyz";

    /// <summary>The results in a round trap that tell where each species is.</summary>
    public static IReadOnlyList<string> BySpeciesInSpace { get; } =
        [SpeciesDensity(axis: null), PairDistances(like: true), PairDistances(like: false), Shots];

    /// <summary>The result whose doubts this one shares, since they differ only by a closed form. Mostly that is itself.</summary>
    public static string Underlying(string name) => name switch
    {
        InteractionEnergy => Energy,
        SeparationEnergy => ChemicalPotential,
        _ => name,
    };

    public static string PairDistances(bool like) => like ? "pair_distances.like" : "pair_distances.unlike";

    public static string AxisDensity(int axis) => $"axis_densities.{AxisNames[axis]}";

    /// <summary>Of a round trap where the axis is null.</summary>
    public static string SpeciesDensity(int? axis) => axis is { } own ? $"species_{AxisDensity(own)}" : $"species_{Density}";
}
