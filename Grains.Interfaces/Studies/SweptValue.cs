using System.Globalization;
using System.Text.Json;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The values of swept keys (a word, a number or a list of counts) and the texts in which points hold them.</summary>
internal static class SweptValue
{
    /// <summary>Numbers closer than this share of their size differ by rounding alone, as 0.1 + 0.2 does from 0.3.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Part of each point's identity, and so of its seeds.</summary>
    public static string Write(object value) => value switch
    {
        double number => number.ToString("R", CultureInfo.InvariantCulture),
        int[] counts => $"[{string.Join(',', counts.Select(count => Write(count)))}]",
        _ => string.Create(CultureInfo.InvariantCulture, $"{value}"),
    };

    /// <summary>A string, a double or an array of int.</summary>
    public static object Read(string text) =>
        text is ['[', ..] ? JsonSerializer.Deserialize<int[]>(text) ?? []
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number
        : text;

    public static bool DifferByRounding(double first, double second) =>
        first != second && Math.Abs(first - second) <= Rounding * Math.Abs(first);

    /// <summary>The values without those that differ by rounding alone from one that is shorter to write.</summary>
    public static double[] WithoutRoundingTwins(double[] values)
    {
        HashSet<double> twins = [];
        double kept = double.NaN;
        foreach (double next in values.Order())
        {
            if (!DifferByRounding(kept, next))
            {
                kept = next;
                continue;
            }

            (kept, double twin) = Write(next).Length < Write(kept).Length ? (next, kept) : (kept, next);
            twins.Add(twin);
        }

        return [.. values.Where(value => !twins.Contains(value))];
    }

    /// <summary>The values without those that differ by rounding alone from a stored one, whose work they would repeat.</summary>
    public static double[] WithoutTwinsOf(double[] stored, double[] values) =>
        [.. values.Where(value => stored.Contains(value) || !stored.Any(old => DifferByRounding(old, value)))];

    /// <summary>The significant digits, at least <paramref name="fewest"/>, that tell a number from its nearest neighbour.</summary>
    public static int DigitsToTellApart(double value, double[] others, int fewest)
    {
        double gap = double.PositiveInfinity;
        foreach (double other in others)
        {
            gap = other == value ? gap : Math.Min(gap, Math.Abs(other - value));
        }

        double needed = Math.Floor(Math.Log10(Math.Abs(value))) - Math.Floor(Math.Log10(gap * 1.001)) + 1;
        return needed > fewest ? (int)Math.Min(needed, 17) : fewest;
    }
}
