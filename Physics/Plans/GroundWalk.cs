using System.Text.Json.Serialization;

namespace OrleansThermostat.Physics.Plans;

/// <summary>The constants of a ground state's walk and of the search for its guide, in oscillator units.</summary>
/// <param name="GuideSeed">Seeds that search. All replicas share it, so that they have one phase.</param>
/// <param name="Labels">The random sets of packets that are cooled, of which the lowest becomes the guide.</param>
/// <param name="CoolingTime">Of each.</param>
/// <param name="Range">R of the pair factor; 0 for a walk without one.</param>
/// <param name="Swaps">Whether the guide may be made even or odd under a swap of two species of equal count.</param>
/// <param name="Racers">The walkers with which the even and the odd guide are compared.</param>
/// <param name="RaceSamples">The samples of that comparison.</param>
/// <param name="Walkers">Of the long walk; a multiple of <see cref="WalkSchedule.PairsInAVector"/>, as the racers are.</param>
/// <param name="FewestEffective">Walkers are resampled when their weights leave less than this share of them effective.</param>
/// <param name="Step">h, in imaginary time.</param>
/// <param name="Steps">In a sample.</param>
internal sealed record GroundWalk(
    [property: JsonPropertyName("guide_seed")] ulong GuideSeed,
    [property: JsonPropertyName("labels")] int Labels,
    [property: JsonPropertyName("cooling_time")] double CoolingTime,
    [property: JsonPropertyName("range")] double Range,
    [property: JsonPropertyName("swaps")] bool Swaps,
    [property: JsonPropertyName("racers")] int Racers,
    [property: JsonPropertyName("race_samples")] int RaceSamples,
    [property: JsonPropertyName("walkers")] int Walkers,
    [property: JsonPropertyName("fewest_effective")] double FewestEffective,
    [property: JsonPropertyName("step")] double Step,
    [property: JsonPropertyName("steps")] int Steps);
