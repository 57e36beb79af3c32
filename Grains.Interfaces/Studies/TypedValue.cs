namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>How a key was written that was given with a unit.</summary>
/// <param name="Unit">The symbol in which its values are shown; null for a key of several quantities.</param>
/// <param name="Json">The whole value, so that it can be converted in a further trap; null once it no longer gives all values.</param>
[GenerateSerializer, Immutable, Alias("TypedValue")]
internal sealed record TypedValue([property: Id(0)] string? Unit, [property: Id(1)] string? Json)
{
    /// <summary>Whether any of its values has a physical unit, such as nm, rather than one of the oscillator.</summary>
    [Id(2)] public bool IsPhysical { get; init; }
}
