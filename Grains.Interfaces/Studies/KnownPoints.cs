using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>Finds among a sweep's points the one that has the same runs as a point of a changed study.</summary>
/// <remarks>Their values do not tell: a point gains or loses the trap frequency as that comes to be swept or not.</remarks>
/// <param name="study">The sweep's.</param>
/// <param name="setAside">Its points that this study no longer has.</param>
internal sealed class KnownPoints(Study study, IEnumerable<PointPlan> setAside)
{
    private readonly ILookup<(ulong, FermionSystem, double), Known> _points = study.Points().Select(point => new PointPlan(point))
        .Concat(setAside).Select((plan, index) => new Known(index, plan.Point, plan.SettingsOf(study, replica: 0)))
        .ToLookup(known => IdentityOf(known.Settings));

    /// <summary>The place among the study's points, which those set aside follow; null if there is none.</summary>
    public int? IndexOf(Study changed, SweepPoint point)
    {
        // The width is the one swept value that may be in neither the seed nor the system. Its default may differ from the stored one.
        RunSettings settings = changed.SettingsOf(point, replica: 0);
        return _points[IdentityOf(settings)].FirstOrDefault(known =>
            known.Settings.LabelWidth == settings.LabelWidth
                || (known.Point[StudyKeys.LabelWidth] ?? point[StudyKeys.LabelWidth]) is null)?.Index;
    }

    private static (ulong, FermionSystem, double) IdentityOf(RunSettings run) => (run.Seed, run.System, run.Temperature);

    private sealed record Known(int Index, SweepPoint Point, RunSettings Settings);
}
