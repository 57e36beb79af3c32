using System.Globalization;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>Gives each point of a study its values and the key of its checkpoints, so that an edit of the study loses no work.</summary>
/// <remarks>
/// A point is one combination of the study's swept values, and its plan is its runs' settings with every default filled in. A point's
/// key is a hash of its values. But an edit can change the values of a point whose runs stay the same: when a second trap frequency is
/// added, for example, every point gains the frequency as a value. Such a point keeps its plan, and its checkpoints keep their old key.
/// The settings are left to the point's own grain. The rest takes seconds in a large sweep, and so is done off the caller's scheduler.
/// </remarks>
internal static class PointPlanner
{
    /// <summary>Plans a new sweep.</summary>
    public static Task<PointPlans> PlanAsync(Study study) =>
        Task.Run(() => new PointPlans(study.Points().Select(point => new PointPlan(point)), setAside: []));

    /// <summary>Plans an edited study for a sweep. The sweep's points that the study no longer has are set aside.</summary>
    public static Task<PointPlans> ReplanAsync(Study edited, SweepPlan sweep) => Task.Run(() => Replan(edited, sweep));

    private static PointPlans Replan(Study edited, SweepPlan sweep)
    {
        // KnownPoints numbers the stored study's points, which are the current plans in their order, and then those set aside before.
        // It matches by seed, system and temperature, in which no two points of a study agree, so no plan is continued twice.
        PointPlan[] earlier = [.. sweep.Points.Current, .. sweep.Points.SetAside];
        var known = new KnownPoints(sweep.Study, sweep.Points.SetAside);
        HashSet<string> takenKeys = [.. earlier.Select(plan => plan.Key)];

        List<PointPlan> current = [];
        foreach (SweepPoint point in edited.Points())
        {
            PointPlan plan = known.IndexOf(edited, point) is { } index
                ? Continued(earlier[index], edited, point)
                : StoredUnder(FreeKey(point, takenKeys), new PointPlan(point));
            takenKeys.Add(plan.Key);
            current.Add(plan);
        }

        // A point whose Run is still null has settings that cannot run, and so has no work to keep.
        IEnumerable<PointPlan> leftOut = earlier.ExceptBy(current.Select(plan => plan.Key), plan => plan.Key)
            .Select(plan => Completed(plan, sweep.Study));
        return new PointPlans(current, setAside: leftOut.Where(plan => plan.Run is not null));
    }

    /// <summary>Writes down the runs' settings of a point that is set aside, by which it is found again.</summary>
    /// <remarks>They follow from the study, which is about to be replaced. Settings that cannot run stay null.</remarks>
    private static PointPlan Completed(PointPlan plan, Study study) =>
        plan.Run is null ? plan with { Run = PointPlan.Of(study, plan.Point).Run } : plan;

    /// <summary>An earlier plan, for the point of the edited study that has the same runs.</summary>
    private static PointPlan Continued(PointPlan earlier, Study edited, SweepPoint point)
    {
        // Some values are derived from others, as a force is from its medium. The runs were made with the stored ones, so those stay
        // even if this version would derive other numbers.
        SweepPoint kept = point;
        foreach (SweptKey key in SweptKeys.All)
        {
            bool isDerived = key.DerivedAt(edited.At(point), point) is not null;
            if (isDerived && key.ValueAt(earlier.Point) is { } stored)
            {
                kept = kept.With(key, stored);
            }
        }

        return StoredUnder(earlier.Key, earlier with { Point = kept });
    }

    /// <summary>A new point's own key, or that key with 1, 2, … appended if other checkpoints of the sweep already lie under it.</summary>
    /// <remarks>That happens when only the study's single trap frequency has changed, since a single one is not among the values.</remarks>
    private static string FreeKey(SweepPoint point, HashSet<string> takenKeys)
    {
        string key = point.Key;
        for (int suffix = 1; takenKeys.Contains(key); suffix++)
        {
            key = string.Create(CultureInfo.InvariantCulture, $"{point.Key}{suffix}");
        }

        return key;
    }

    /// <summary>A plan names the key of its checkpoints only where that is not its point's own.</summary>
    private static PointPlan StoredUnder(string key, PointPlan plan) => plan with { StoredAs = key == plan.Point.Key ? null : key };
}
