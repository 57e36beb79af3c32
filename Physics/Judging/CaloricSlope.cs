using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Judging;

/// <summary>
/// The heat capacity from the energies of a point's two neighbours, or at a curve's end from its own and one neighbour's.
/// ΔE/ΔT is exactly the mean of C over that interval, so it is given as such, beside the references' means over the same.
/// </summary>
internal static class CaloricSlope
{
    /// <summary>Gives it to the measured points of each curve whose method has this result.</summary>
    public static void AddTo(Verdict[] verdicts, IReadOnlyList<AnalysedPoint> points)
    {
        IEnumerable<int[]> curves =
            from index in Enumerable.Range(0, points.Count)
            where !points[index].Settings.IsGroundState
            group index by points[index].Curve into curve
            where curve.All(index => points[index].Settings.Gives(Observable.HeatCapacityFromEnergies))
            select curve.Where(index => points[index].Averages is not null).ToArray();
        foreach (int[] curve in curves)
        {
            Verdict[] alone = Array.ConvertAll(curve, index => verdicts[index]);
            foreach ((int place, Verdict own) in alone.Index())
            {
                (Verdict cold, Verdict hot) = (alone[Math.Max(0, place - 1)], alone[Math.Min(alone.Length - 1, place + 1)]);
                if (Between(cold, hot) is { } slope)
                {
                    verdicts[curve[place]] = own with
                    {
                        Comparisons = [.. own.Comparisons, slope],
                        Warnings = [.. own.Warnings, .. Inherited(own, cold, "colder"), .. Inherited(own, hot, "hotter")],
                    };
                }
            }
        }
    }

    /// <summary>The doubts about a neighbour's energy, but for the kinds that the point has itself.</summary>
    private static IEnumerable<Warning> Inherited(Verdict own, Verdict neighbour, string side) =>
        from warning in neighbour.Warnings
        where warning.Doubts(Observable.Energy) && !own.Warnings.Any(its => its.Kind == warning.Kind)
        select warning.InheritedFrom($"ΔE/ΔT rests on the next {side} point", [Observable.HeatCapacityFromEnergies]);

    private static Comparison? Between(Verdict cold, Verdict hot)
    {
        double width = hot.Reference.Temperature - cold.Reference.Temperature;
        if (width == 0 || (cold.Energy.Measured, hot.Energy.Measured) is not ({ } low, { } high))
        {
            return null;
        }

        // The points have independent seeds. An error that is unknown, or known to be too small, leaves the slope without one.
        bool isSound = !cold.Warnings.Concat(hot.Warnings)
            .Any(warning => warning.Kind is WarningKind.NotConverged or WarningKind.UnevenWeights or WarningKind.ClippedWalk);
        double? error =
            isSound && (low.Error, high.Error) is ({ } first, { } second) ? double.Hypot(first, second) / Math.Abs(width) : null;

        // The two energies share most of their bias, which changes by its own size only as T does.
        double middle = (cold.Reference.Temperature + hot.Reference.Temperature) / 2;
        var slope = new Quantity(
            new Estimate((high.Mean - low.Mean) / width, error), (hot.Energy.Ideal - cold.Energy.Ideal) / width,
            (hot.Energy.Exact - cold.Energy.Exact) / width, Distance: null)
        {
            Bias = cold.Energy.Bias / middle,
        };
        return new Comparison
        {
            Name = Observable.HeatCapacityFromEnergies,
            Title = "Heat capacity from the corrected energies",
            Values = [slope],
            Reference = slope.Exact is null && cold.Energy.Exact is not null ? hot.Reference.Kind : cold.Reference.Kind,
            Interval = (cold.Reference.Temperature, hot.Reference.Temperature),
        };
    }
}
