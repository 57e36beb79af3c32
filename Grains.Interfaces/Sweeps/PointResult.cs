using System.Text.Json.Serialization;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Grains.Interfaces.Sweeps;

/// <summary>The coordinator's reduction of one point, in oscillator units.</summary>
[GenerateSerializer, Immutable, Alias("PointResult")]
public sealed record PointResult
{
    [Id(0)] public required SweepPoint Point { get; init; }

    /// <summary>Over the runs that have not failed, unfinished ones included; null before the first sample.</summary>
    [Id(1)] public Averages? Averages { get; init; }

    /// <summary>In the order of their replica numbers.</summary>
    [Id(2)] public required RunResult[] Runs { get; init; }

    /// <summary>The course of the first replica that has started.</summary>
    [Id(3)] public RunTrace? Trace { get; init; }

    /// <summary>The replica that <see cref="Trace"/> belongs to.</summary>
    [Id(4)] public int TraceReplica { get; init; }

    /// <summary>What its runs went by; null in a result that no coordinator gave.</summary>
    [Id(5), JsonInclude] internal PointPlan? Plan { get; init; }
}

/// <summary>What the results keep of a single run.</summary>
[GenerateSerializer, Immutable, Alias("RunResult")]
public sealed record RunResult
{
    [Id(0)] public required RunStatus Status { get; init; }

    /// <summary>The run's latest state; null before it has started.</summary>
    [Id(1)] public Snapshot? Final { get; init; }

    /// <summary>The time that the run has held a compute thread.</summary>
    [Id(2)] public double ComputeSeconds { get; init; }

    [Id(3)] public long Derivatives { get; init; }

    /// <summary>
    /// Each build and kind of processor that computed a part of the run. With more than one, its bits cannot be reproduced.
    /// </summary>
    [Id(4)] public string[] Machines { get; init; } = [];

    /// <summary>Whether the store holds less of the run than it once did. Resuming the sweep computes the rest again.</summary>
    [Id(5)] public bool IsMissing { get; init; }
}
