namespace OrleansThermostat.Reports.Figures;

internal static class Thinning
{
    /// <summary>All items, or the given number of them evenly spread from the first to the last.</summary>
    public static T[] AtMost<T>(this IEnumerable<T> items, int count)
    {
        T[] all = [.. items];
        return all.Length <= count
            ? all
            : [.. Enumerable.Range(0, count).Select(i => all[(int)Math.Round(i * (all.Length - 1.0) / (count - 1))])];
    }
}
