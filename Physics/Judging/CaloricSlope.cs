using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Judging;

/// <summary>
/// The heat capacity from the energies of a point's two neighbours, or at a curve's end from its own and one neighbour's.
/// ΔE/ΔT is exactly the mean of C over that interval, so it is given as such, beside the references' means over the same.
/// </summary>
internal static class CaloricSlope
{
    public static Verdict[] AddTo(Verdict[] curve)
    {
        Verdict[] measured = [.. curve.Where(point => point.Energy.Measured is not null)];
        Verdict WithSlope(Verdict point) =>
            Array.IndexOf(measured, point) is >= 0 and var index
            && Between(measured[Math.Max(0, index - 1)], measured[Math.Min(measured.Length - 1, index + 1)]) is { } slope
                ? point with { Comparisons = [.. point.Comparisons, slope] }
                : point;

        return [.. curve.Select(WithSlope)];
    }

    private static Comparison? Between(Verdict cold, Verdict hot)
    {
        double width = hot.Reference.Temperature - cold.Reference.Temperature;
        if (width == 0 || (cold.Energy.Measured, hot.Energy.Measured) is not ({ } low, { } high))
        {
            return null;
        }

        // The points have independent seeds. An error that is unknown, or known to be too small, leaves the slope without one.
        bool isSound = !cold.Warnings.Concat(hot.Warnings)
            .Any(warning => warning.Kind is WarningKind.NotConverged or WarningKind.UnevenWeights);
        double? error =
            isSound && (low.Error, high.Error) is ({ } first, { } second) ? double.Hypot(first, second) / Math.Abs(width) : null;
        var slope = new Quantity(
            new Estimate((high.Mean - low.Mean) / width, error), (hot.Energy.Ideal - cold.Energy.Ideal) / width,
            (hot.Energy.Exact - cold.Energy.Exact) / width, Distance: null);
        return new Comparison
        {
            Name = Names.HeatCapacityFromEnergies,
            Title = "Heat capacity from the corrected energies",
            Values = [slope],
            Reference = slope.Exact is null && cold.Energy.Exact is not null ? hot.Reference.Kind : cold.Reference.Kind,
            Interval = (cold.Reference.Temperature, hot.Reference.Temperature),
        };
    }
}
