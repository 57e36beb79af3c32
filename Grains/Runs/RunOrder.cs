using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Points;
using OrleansThermostat.Physics.Methods;

namespace OrleansThermostat.Grains.Runs;

/// <summary>A sweep. Its folder is new each time the name is used, so nothing of a deleted sweep can reach its successor.</summary>
[GenerateSerializer, Immutable, Alias("SweepId")]
internal sealed record SweepId([property: Id(0)] string Name, [property: Id(1)] string Folder)
{
    /// <summary>The store's folders in which a sweep may have one of its own.</summary>
    public static string[] Parents { get; } = ["runs", "points", "plans"];

    public string PointsFolder => $"points/{Folder.Split('/', 2)[1]}";

    /// <summary>Of a large sweep's study and plans. <see cref="Folder"/> holds only checkpoints, which can all be computed again.</summary>
    public string PlansFolder => $"plans/{Folder.Split('/', 2)[1]}";
}

/// <summary>A run within its sweep: the point's <see cref="PointPlan.Key"/> and the replica's number.</summary>
[GenerateSerializer, Immutable, Alias("RunId")]
internal readonly record struct RunId([property: Id(0)] string Point, [property: Id(1)] int Replica)
{
    public override string ToString() => $"{Point}-{Replica}";
}

/// <summary>Tells a run to be at a length. Carrying it out twice changes nothing.</summary>
[GenerateSerializer, Immutable, Alias("RunOrder")]
internal sealed record RunOrder
{
    [Id(0)] public required SweepId Sweep { get; init; }

    [Id(1)] public required RunId Run { get; init; }

    [Id(2)] public required Study Study { get; init; }

    [Id(3)] public required SweepPoint Point { get; init; }

    [Id(4)] public required double Length { get; init; }

    /// <summary>Counts the user's requests to retry failed runs, from 1. A failure stands until this number passes it.</summary>
    [Id(5)] public required int Attempt { get; init; }

    /// <summary>The W3C id of the coordinator's span.</summary>
    [Id(6)] public string? TraceParent { get; init; }

    /// <summary>Null only from a coordinator of format 2, while a cluster is being upgraded. The point's grain completes it.</summary>
    [Id(7)] public PointPlan? Plan { get; init; }

    public string GrainKey => $"{Sweep.Folder}/{Run}";

    /// <summary>What to ask the point's grain for its plan with; null if the order needs none from there.</summary>
    public PointOrder? ForPlanning() =>
        Plan is { Run: null } ? new() { Sweep = Sweep, Study = Study, Plan = Plan, Attempt = Attempt } : null;

    /// <exception cref="ArgumentException">The point cannot run.</exception>
    public RunPlan PlanOfRun() =>
        Plan?.RunOf(Study, Run.Replica) ?? new PointPlan(Point).RunOf(Study.AsStoredIn(format: 2), Run.Replica);
}

/// <summary>Where a run stands that a silo was given.</summary>
[GenerateSerializer, Immutable, Alias("RunReport")]
internal sealed record RunReport
{
    [Id(0)] public required RunId Run { get; init; }

    [Id(1)] public RunPhase Phase { get; init; }

    /// <summary>The length computed.</summary>
    [Id(2)] public double Length { get; init; }

    /// <summary>The length that is safe in the store.</summary>
    [Id(3)] public double StoredLength { get; init; }

    /// <summary>The attempt in which the run failed, or 0.</summary>
    [Id(4)] public int FailedAttempt { get; init; }

    [Id(5)] public double? MeanEnergy { get; init; }

    /// <summary>Why the run cannot reach the store.</summary>
    [Id(6)] public string? Problem { get; init; }

    /// <summary>Why the silo has handed the run back untouched: a newer version wrote its checkpoint.</summary>
    [Id(7)] public string? NewerFormat { get; init; }
}

internal enum RunPhase
{
    /// <summary>For a compute thread, or for the store.</summary>
    Waiting = 0,
    Computing = 1,

    /// <summary>The silo has let go of the run, finished or not.</summary>
    Released = 2,
}
