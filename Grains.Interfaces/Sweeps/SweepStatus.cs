using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Grains.Interfaces.Sweeps;

/// <summary>A sweep is <see cref="Completed"/> when every run has ended and its checkpoint was read, also if some runs failed.</summary>
public enum SweepState
{
    Running = 0,
    Paused = 1,
    Completed = 2,
    Cancelled = 3,
}

/// <summary><see cref="Waiting"/> covers runs that have not started and runs that rest at a checkpoint.</summary>
public enum RunState
{
    Waiting = 0,
    Running = 1,
    Completed = 2,
    Failed = 3,
}

[GenerateSerializer, Immutable, Alias("RunCounts")]
public readonly record struct RunCounts(
    [property: Id(0)] int Waiting, [property: Id(1)] int Running, [property: Id(2)] int Completed, [property: Id(3)] int Failed)
{
    public int Total => Waiting + Running + Completed + Failed;

    internal static RunCounts Of(PointStatus[] points) => new(
        points.Sum(point => point.Runs.Waiting), points.Sum(point => point.Runs.Running),
        points.Sum(point => point.Runs.Completed), points.Sum(point => point.Runs.Failed));
}

/// <summary>A sweep at a glance. Its size does not grow with the number of replicas.</summary>
[GenerateSerializer, Immutable, Alias("SweepStatus")]
public sealed record SweepStatus
{
    [Id(0)] public required Study Study { get; init; }

    [Id(1)] public required SweepState State { get; init; }

    [Id(2)] public required RunCounts Runs { get; init; }

    /// <summary>The share of the work that is done, from 0 to 1.</summary>
    [Id(3)] public required double Progress { get; init; }

    /// <summary>All of them in the order of <see cref="StudyPlan.Points"/>, unless a page was asked for.</summary>
    [Id(4)] public required PointStatus[] Points { get; init; }

    /// <summary>The runs that hold a compute thread now.</summary>
    [Id(5)] public required RunStatus[] Active { get; init; }

    /// <summary>The compute threads of all live silos.</summary>
    [Id(6)] public required int Threads { get; init; }

    /// <summary>What holds the work up, such as a storage outage, with its remedy; null when nothing does.</summary>
    [Id(7)] public string? Problem { get; init; }

    [Id(8)] public required DateTimeOffset Created { get; init; }

    [Id(9)] public DateTimeOffset? Ended { get; init; }

    /// <summary>The silo that hosts the sweep's coordinator.</summary>
    [Id(10)] public string? Coordinator { get; init; }

    /// <summary>Whether the sweep is <see cref="SweepState.Paused"/> only because the process that ran it has ended.</summary>
    [Id(11)] public bool Interrupted { get; init; }

    /// <summary>
    /// The runs of a stopped sweep whose checkpoints are gone or damaged. A sweep that was completed is then
    /// <see cref="SweepState.Paused"/>, and resuming it computes them again.
    /// </summary>
    [Id(12)] public int MissingRuns { get; init; }

    /// <summary>The silos that cannot work on the running sweep. <see cref="Problem"/> says why.</summary>
    [Id(13)] public string[] UnhealthySilos { get; init; } = [];

    /// <summary>Of a running sweep, at its recent rate of progress; null where that is not known.</summary>
    [Id(14)] public double? SecondsLeft { get; init; }

    /// <summary>Of the whole sweep.</summary>
    internal int PointCount => Runs.Total / Study.Replicas;

    /// <summary>An earlier release gives all points in the order of the study, and does not number them.</summary>
    internal SweepStatus Numbered() => Points.Any(point => point.Index > 0)
        ? this
        : this with { Points = [.. Points.Select((point, index) => point with { Index = index })] };
}

[GenerateSerializer, Immutable, Alias("PointStatus")]
public sealed record PointStatus(
    [property: Id(0)] SweepPoint Point, [property: Id(1)] RunCounts Runs, [property: Id(2)] double Progress)
{
    /// <summary>Its place among the study's points.</summary>
    [Id(3)] public int Index { get; init; }
}

/// <summary>One run's progress.</summary>
[GenerateSerializer, Immutable, Alias("RunStatus")]
public sealed record RunStatus
{
    [Id(0)] public required SweepPoint Point { get; init; }

    [Id(1)] public required int Replica { get; init; }

    [Id(2)] public required RunState State { get; init; }

    /// <summary>The cycles or samples done.</summary>
    [Id(3)] public required double Length { get; init; }

    /// <summary>The silo that computes the run now, or else the one that did last.</summary>
    [Id(4)] public string? Silo { get; init; }

    /// <summary>The fermions' mean energy so far, in ħω; null before the first sample after the burn-in.</summary>
    [Id(5)] public double? MeanEnergy { get; init; }

    /// <summary>Where and why the run failed, and what to change.</summary>
    [Id(6)] public string? Failure { get; init; }
}
