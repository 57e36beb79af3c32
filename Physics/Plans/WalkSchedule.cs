using System.Text.Json.Serialization;

namespace OrleansThermostat.Physics.Plans;

/// <summary>When a run's samples get walks, and the equal steps into which those cut the cooling time 1/2T.</summary>
/// <param name="Steps">In the cooling time.</param>
/// <param name="Shift">The colder walk has this many steps more, and the hotter one as many fewer.</param>
/// <param name="Step">h, in imaginary time.</param>
/// <param name="Pairs">Of walkers; a multiple of <see cref="PairsInAVector"/>.</param>
/// <param name="Every">The samples from one walk to the next.</param>
/// <param name="PositionsEvery">
/// The walks from one that also starts from the sample's own time, for all but the energy, to the next.
/// </param>
internal sealed record WalkSchedule(
    [property: JsonPropertyName("steps")] int Steps,
    [property: JsonPropertyName("shift")] int Shift,
    [property: JsonPropertyName("step")] double Step,
    [property: JsonPropertyName("pairs")] int Pairs,
    [property: JsonPropertyName("every")] int Every,
    [property: JsonPropertyName("positions_every")] int PositionsEvery)
{
    public const int PairsInAVector = 8;

    /// <summary>Null with the plain guide.</summary>
    [JsonPropertyName("soft")]
    public SoftWalk? Soft { get; init; }

    public double LongestTime => (Steps + Shift) * Step;

    public static int InWholeVectors(double pairs) => PairsInAVector * (int)Math.Ceiling(pairs / PairsInAVector);
}
