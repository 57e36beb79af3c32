using System.Text.Json.Serialization;

namespace OrleansThermostat.Physics.Plans;

/// <summary>Where a run's profiles are recorded, in oscillator units. Its sums mean nothing without these.</summary>
/// <param name="Levels">The shells whose occupations are recorded, from 0.</param>
/// <param name="DensityPoints">The evenly spaced points of the density; odd on a line, so that 0 is one.</param>
/// <param name="DensityExtent">The density's outermost position or radius.</param>
/// <param name="DistanceBins">Of the pair distances, which reach √2 times as far as the density.</param>
/// <param name="CloudRadius">Where the conditional density holds its fixed fermion.</param>
/// <param name="CloudRows">The conditional density's cells from the axis out to twice that radius.</param>
internal sealed record Grids(
    [property: JsonPropertyName("levels")] int Levels,
    [property: JsonPropertyName("density_points")] int DensityPoints,
    [property: JsonPropertyName("density_extent")] double DensityExtent,
    [property: JsonPropertyName("distance_bins")] int DistanceBins,
    [property: JsonPropertyName("cloud_radius")] double CloudRadius,
    [property: JsonPropertyName("cloud_rows")] int CloudRows)
{
    /// <summary>The most occupations that keep a checkpoint below a megabyte.</summary>
    public const int MostOccupations = 8000;

    /// <summary>
    /// Whether the density is counted from drawn positions, because the packets are too narrow to be sampled on its points.
    /// </summary>
    [JsonPropertyName("counts_density")]
    public bool CountsDensity { get; init; }

    /// <summary>The independent samples that must reach a point of a profile for it to get an error bar.</summary>
    [JsonPropertyName("fewest_reaching")]
    public int FewestReaching { get; init; }

    /// <summary>The innermost radii of the density, whose rings are too small to count in, and which share one smooth curve.</summary>
    [JsonPropertyName("smoothed_radii")]
    public int SmoothedRadii { get; init; }

    /// <summary>In a stretched trap, the outermost position of the density along each axis; else null.</summary>
    [JsonPropertyName("axis_extents"), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? AxisExtents { get; init; }

    /// <summary>The share of those that the density in the plane covers, in <see cref="CloudRows"/> cells along each axis.</summary>
    [JsonPropertyName("plane_share"), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double PlaneShare { get; init; }

    /// <summary>Several species have a list of occupations each, beside their mean.</summary>
    public static int MostLevels(int species) => MostOccupations / (species > 1 ? species + 1 : 1);
}
