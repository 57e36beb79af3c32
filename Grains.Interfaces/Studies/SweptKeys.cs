using OrleansThermostat.Grains.Interfaces.Keys;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The keys that a study may sweep, as a view of the table of all keys.</summary>
public static class SweptKeys
{
    /// <summary>A key may depend on those before it. Points vary fastest in the last, the temperature.</summary>
    public static IReadOnlyList<SweptKey> All { get; } =
        [.. StudyKeys.All.Select(key => key.Swept).OfType<SweptKey>().OrderBy(key => key.Rank)];

    public static SweptKey Method { get; } = All[0];

    public static SweptKey Temperature { get; } = All[^1];

    internal static SweptKey Named(string name) => All.First(key => key.Name == name);
}
