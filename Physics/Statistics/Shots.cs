namespace OrleansThermostat.Physics.Statistics;

/// <summary>Single shots of equal weight: where all the fermions were found at once, as one image shows them.</summary>
/// <param name="Count">The shots. Their order is random, so the first few are a fair sample too.</param>
/// <param name="Coordinates">In oscillator lengths: shot after shot, within each species after species, and last axis by axis.</param>
public sealed record Shots(int Count, IReadOnlyList<float> Coordinates);
