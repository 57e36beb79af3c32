using System.Text.Json.Serialization;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Plans;

namespace OrleansThermostat.Physics.Runs;

/// <summary>A <see cref="RunPlan"/> as its JSON has it. Every name is a literal, here and in the internal records that it holds.</summary>
/// <remarks>
/// The required fields are those that the first stored plans had. A later field is never required, and its default means what plans
/// without it did. The public records in here are stored under the names of their properties, which are released and cannot change.
/// </remarks>
internal sealed partial class StoredPlan
{
    [JsonPropertyName("method")] public required string Method { get; init; }

    [JsonPropertyName("temperature")] public required double Temperature { get; init; }

    [JsonPropertyName("dimensions")] public required int Dimensions { get; init; }

    [JsonPropertyName("species")] public required IReadOnlyList<int> Species { get; init; }

    [JsonPropertyName("forces")] public required StoredForce[] Forces { get; init; }

    [JsonPropertyName("like_cooling")] public required StoredForce[] LikeCooling { get; init; }

    [JsonPropertyName("unlike_cooling")] public required StoredForce[] UnlikeCooling { get; init; }

    [JsonPropertyName("thermometer")] public required Thermometer Thermometer { get; init; }

    [JsonPropertyName("numerics")] public required NumericalSettings Numerics { get; init; }

    [JsonPropertyName("burn_in")] public required double BurnIn { get; init; }

    [JsonPropertyName("label_width")] public required double LabelWidth { get; init; }

    [JsonPropertyName("metropolis")] public required bool Metropolis { get; init; }

    [JsonPropertyName("walk")] public required WalkSettings Walk { get; init; }

    [JsonPropertyName("levels")] public required int? Levels { get; init; }

    [JsonPropertyName("start_fermions")] public required double[][] StartFermions { get; init; }

    [JsonPropertyName("start_thermometer")] public required double[][] StartThermometer { get; init; }

    [JsonPropertyName("seed")] public required ulong Seed { get; init; }

    [JsonPropertyName("grids")] public required Grids Grids { get; init; }

    [JsonPropertyName("schedule")] public required WalkSchedule? Schedule { get; init; }

    [JsonPropertyName("draw_every")] public required int? DrawEvery { get; init; }

    [JsonPropertyName("observables")] public required IReadOnlyList<string> Observables { get; init; }

    [JsonPropertyName("rotation")] public required double Rotation { get; init; }

    [JsonPropertyName("free_energy")] public required bool? FreeEnergy { get; init; }

    [JsonPropertyName("reference_every")] public required int? ReferenceEvery { get; init; }

    /// <summary>ω_y/ω_x and ω_z/ω_x; null for a round trap.</summary>
    [JsonPropertyName("aspects"), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] public double[]? Aspects { get; init; }

    [JsonPropertyName("ground"), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] public GroundWalk? Ground { get; init; }

    [JsonPropertyName("shots"), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] public int Shots { get; init; }

    /// <summary>The format whose defaults made the plan. Read it through <see cref="FormatOfItsDefaults"/>.</summary>
    [JsonPropertyName("defaults_format")] public int? DefaultsFormat { get; init; }
}
