namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>What sweeps stored by release 1.0, and scripts written against it, rely on. None of it may change.</summary>
internal static class Format1
{
    /// <summary>The swept keys of that release. They lead every point's identity and every CSV table, in this order.</summary>
    public static IReadOnlyList<SweptKey> Keys { get; } =
        [SweptKeys.Method, SweptKeys.Fermions, SweptKeys.Strength, SweptKeys.Coupling, SweptKeys.Gain, SweptKeys.Temperature];

    /// <summary>The values without their names, and an empty place for each key that the point lacks.</summary>
    public static IEnumerable<string> IdentityOf(SweepPoint point) => Keys.Select(key => point.Values.GetValueOrDefault(key.Name, ""));

    /// <summary>A study that was read from a record of format 1, as today's code must run it.</summary>
    public static Study Upgrade(Study stored) => stored with { PredatesMetropolis = true };
}
