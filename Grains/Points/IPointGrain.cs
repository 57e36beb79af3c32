using Orleans.Concurrency;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Sweeps;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Grains.Points;

/// <summary>One point of a sweep, keyed by <see cref="PointOrder.GrainKey"/>. Every call may be repeated safely.</summary>
[Alias("IPointGrain")]
internal interface IPointGrain : IGrainWithStringKey
{
    /// <summary>For calls whose time grows with the replicas. The coordinator sets their deadlines.</summary>
    private const string Unhurried = "12:00:00";

    /// <summary>The plan for its runs. It is made and stored at the first call, so that all of them have the same on any machine.</summary>
    [Alias("Plan"), AlwaysInterleave]
    Task<PointPlan> PlanAsync(PointOrder order);

    /// <summary>Reduces runs that have all arrived, tests the target if there is one to test, and stores a result that is final.</summary>
    [Alias("Conclude"), ResponseTimeout(Unhurried)]
    Task<PointAudit> ConcludeAsync(PointOrder order);

    /// <summary>The runs that the store does not hold as the ledger says.</summary>
    /// <param name="order">Has the ledger.</param>
    /// <param name="discardUnusable">Whether to remove first the checkpoints that the physics rejects. Nothing else is written.</param>
    [Alias("Audit"), ResponseTimeout(Unhurried)]
    Task<StoredRun[]> AuditAsync(PointOrder order, bool discardUnusable);

    /// <summary>Reduces what its runs have stored so far, and writes nothing.</summary>
    [Alias("Reduce"), ResponseTimeout(Unhurried)]
    Task<PointReduction> ReduceAsync(PointOrder order);
}

/// <summary>All that a point must know of its sweep. Each call brings it anew, so a pause or a retry changes no point's record.</summary>
[GenerateSerializer, Immutable, Alias("PointOrder")]
internal sealed record PointOrder
{
    [Id(0)] public required SweepId Sweep { get; init; }

    [Id(1)] public required Study Study { get; init; }

    /// <summary>As the sweep's record has it, which is mostly without its runs' settings.</summary>
    [Id(2)] public required PointPlan Plan { get; init; }

    /// <inheritdoc cref="RunOrder.Attempt"/>
    [Id(3)] public required int Attempt { get; init; }

    /// <summary>What its checkpoints should hold.</summary>
    [Id(4)] public ReplicaSpan[] Ledger { get; init; } = [];

    /// <summary>The length at which its target is to be tested; null if its runs are to go no further anyway.</summary>
    [Id(5)] public double? Check { get; init; }

    public string GrainKey => $"{Sweep.Folder}/{Plan.Key}";

    public ExpectedRun[] ExpectedRuns(PointPlan plan)
    {
        (string key, var ledger) = (Plan.Key, new ReplicaLedger(Ledger));
        return [.. Enumerable.Range(0, Study.Replicas).Select(replica => new ExpectedRun(plan, new(key, replica), ledger[replica]))];
    }
}

/// <param name="Differing">The point's runs that the store does not hold as the ledger says.</param>
/// <param name="Stops">False if the point has missed its target, and is to go on.</param>
[GenerateSerializer, Immutable, Alias("PointAudit")]
internal sealed record PointAudit([property: Id(0)] StoredRun[] Differing, [property: Id(1)] bool Stops);

[GenerateSerializer, Immutable, Alias("PointReduction")]
internal sealed record PointReduction(
    [property: Id(0)] PointPlan Plan, [property: Id(1)] Averages? Averages, [property: Id(2)] StoredRun[] Runs,
    [property: Id(3)] RunTrace? Trace, [property: Id(4)] int TraceReplica);
