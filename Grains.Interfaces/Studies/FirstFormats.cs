using OrleansThermostat.Physics.Compatibility;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>
/// How sweeps of stored formats 1 and 2 name their points, and what ties them to <see cref="Format2Defaults"/>. None of it may change.
/// </summary>
internal static class FirstFormats
{
    public static SweptKey Fermions { get; } = SweptKeys.Named("system.fermions");

    public static SweptKey Strength { get; } = SweptKeys.Named("interaction.strength");

    public static SweptKey Coupling { get; } = SweptKeys.Named("thermometer.coupling");

    public static SweptKey Gain { get; } = SweptKeys.Named("thermometer.gain");

    /// <summary>The swept keys of format 1. They lead every point's identity and every CSV table, in this order.</summary>
    public static IReadOnlyList<SweptKey> Keys { get; } = [SweptKeys.Method, Fermions, Strength, Coupling, Gain, SweptKeys.Temperature];

    public static IReadOnlyList<SweptKey> LaterKeys { get; } = [.. SweptKeys.All.Except(Keys)];

    /// <summary>The values without their names, and an empty place for each key that the point lacks.</summary>
    public static IEnumerable<string> IdentityOf(SweepPoint point) => Keys.Select(key => point.Values.GetValueOrDefault(key.Name, ""));

    /// <summary>The width that is no part of a point's identity, whatever later defaults are.</summary>
    public static double? LabelWidthOf(Method method) =>
        method.WithDefaults(new RunSettings { Method = method, Temperature = 1 }, EarlierDefaults.OfFormat2).LabelWidth;

    /// <summary>A study that was read from a record of format 1 or 2, as today's code must run it.</summary>
    public static Study Upgrade(Study stored, int format) =>
        stored with { BeganInFormat = stored.BeganInFormat ?? format, PredatesMetropolis = stored.PredatesMetropolis || format == 1 };
}
