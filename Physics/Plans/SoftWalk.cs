using System.Text.Json.Serialization;

namespace OrleansThermostat.Physics.Plans;

/// <summary>The constants of a walk with the soft guide, in oscillator units.</summary>
/// <param name="Range">R of the pair factor; 0 for a walk without one.</param>
/// <param name="Growth">At the cooling time t the range is at most this times √t.</param>
/// <param name="HoldShare">At the cooling time t one guide serves for up to this share of t.</param>
/// <param name="LongestHold">And for no longer than this.</param>
/// <param name="Swaps">Whether the guide is made even or odd under a swap of two species of equal count.</param>
/// <param name="Stages">In which the drawn positions are annealed to the pair factor.</param>
/// <param name="Moves">Of each stage. Without any the positions stay as drawn, so that their own noise can be subtracted.</param>
/// <param name="Shells">The lowest shells, whose occupations are corrected.</param>
/// <param name="Probes">The trial places around each packet, for the occupations.</param>
/// <param name="TwinTime">For which a walker's twin goes along with it, for the occupations' term of second order.</param>
internal sealed record SoftWalk(
    [property: JsonPropertyName("range")] double Range,
    [property: JsonPropertyName("growth")] double Growth,
    [property: JsonPropertyName("hold_share")] double HoldShare,
    [property: JsonPropertyName("longest_hold")] double LongestHold,
    [property: JsonPropertyName("swaps")] bool Swaps,
    [property: JsonPropertyName("stages")] int Stages,
    [property: JsonPropertyName("moves")] int Moves,
    [property: JsonPropertyName("shells")] int Shells,
    [property: JsonPropertyName("probes")] int Probes,
    [property: JsonPropertyName("twin_time")] double TwinTime);
