using System.Text.Json.Nodes;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>One term V₀ exp(−r²/r₀²) of a pair potential, in oscillator units.</summary>
[GenerateSerializer, Immutable, Alias("GaussianTerm")]
public readonly record struct GaussianTerm([property: Id(0)] double Strength, [property: Id(1)] double Range)
{
    /// <summary>As in a study file; null for none.</summary>
    internal static JsonNode? ToJson(GaussianTerm[] terms) => terms.Length == 0
        ? null
        : new JsonArray([.. terms.Select(term => new JsonObject { ["strength"] = term.Strength, ["range"] = term.Range })]);
}
