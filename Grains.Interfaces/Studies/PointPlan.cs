using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>One point of a stored sweep, with nothing left open. Its runs, its reduction and its outputs go by this.</summary>
/// <param name="Point">With its derived values, from which its key and its seeds follow.</param>
/// <param name="Run">
/// Its first replica's <see cref="RunPlan"/>, in <see cref="PlanFormat"/>. Null until it is first needed: the study's defaults
/// then give it. It stays null if the settings cannot run, and the runs fail with the reason.
/// </param>
[GenerateSerializer, Immutable, Alias("PointPlan")]
internal sealed record PointPlan([property: Id(0)] SweepPoint Point, [property: Id(1)] string? Run = null)
{
    /// <summary>Null unless its runs are stored under another key than its point's, as they may be after the study has changed.</summary>
    [Id(2)] public string? StoredAs { get; init; }

    public string Key => StoredAs ?? Point.Key;

    public static PointPlan Of(Study study, SweepPoint point) =>
        study.SettingsOf(point, replica: 0) is var settings && SettingRanges.Problems(settings).Any()
            ? new(point)
            : new(point, PlanFormat.Write(PlanOf(study, settings)));

    /// <exception cref="ArgumentException">The point cannot run.</exception>
    public RunPlan RunOf(Study study, int replica) => Run is null
        ? PlanOf(study, study.SettingsOf(Point, replica).Validated())
        : PlanFormat.Read(Run).WithSeed(Point.SeedOf(study.Seed, replica));

    public RunSettings SettingsOf(Study study, int replica) =>
        Run is null ? study.SettingsOf(Point, replica) : RunOf(study, replica).Settings;

    private static RunPlan PlanOf(Study study, RunSettings settings) => RunPlan.Of(settings, study.DefaultsFor(settings.System));
}
