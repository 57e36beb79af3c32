using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>All that is stored of a sweep beside its runs.</summary>
/// <param name="Plan">Stored before it takes effect.</param>
/// <param name="Points">By their keys. Stored now and then: the runs' checkpoints are the truth, and this only saves asking them.</param>
[GenerateSerializer, Immutable, Alias("SweepRecord")]
internal sealed record SweepRecord([property: Id(0)] SweepPlan Plan, [property: Id(1)] Dictionary<string, PointRecord> Points)
{
    public const string Folder = "sweeps";

    /// <summary>Null unless the sweep is large. It then stands for the study, its points' plans and <see cref="Points"/>.</summary>
    [Id(2)] public PackedPoints? Packed { get; init; }

    public static RecordStore.Slot<SweepRecord> In(RecordStore store, string name) => At(store, StorageKey.Of(name), name);

    public static RecordStore.Slot<SweepRecord> At(RecordStore store, string key, string name) =>
        store.Open<SweepRecord>(Folder, key, $"The sweep '{name}'");
}

/// <summary>What the user has asked of a sweep.</summary>
[GenerateSerializer, Immutable, Alias("SweepPlan")]
internal sealed record SweepPlan
{
    [Id(0)] public required SweepId Id { get; init; }

    [Id(1)] public required Study Study { get; init; }

    [Id(2)] public required SweepState State { get; init; }

    /// <inheritdoc cref="RunOrder.Attempt"/>
    [Id(3)] public required int Attempt { get; init; }

    [Id(4)] public required DateTimeOffset Created { get; init; }

    [Id(5)] public DateTimeOffset? Ended { get; init; }

    /// <summary>The sweep is cancelled, and some of its runs may be gone.</summary>
    [Id(6)] public bool Deleting { get; init; }

    /// <inheritdoc cref="RunOrder.TraceParent"/>
    [Id(7)] public string? TraceParent { get; init; }

    /// <summary>The plans of its study's points, and of those that an edit has set aside.</summary>
    [Id(8)] public required PointPlans Points { get; init; }
}

/// <param name="Replicas">The ledger.</param>
/// <param name="Check">The length at which the target error is tested next, or was met; infinite without one.</param>
/// <param name="Met">With which runs it was met there; default if it was not.</param>
[GenerateSerializer, Immutable, Alias("PointRecord")]
internal sealed record PointRecord(
    [property: Id(0)] ReplicaSpan[] Replicas, [property: Id(1)] double Check, [property: Id(2)] TestedRuns Met);

/// <summary>The runs that a test of the target error rests on. More replicas, or a retry, call for a new test.</summary>
[GenerateSerializer, Immutable, Alias("Cohort")]
internal readonly record struct TestedRuns([property: Id(0)] int Replicas, [property: Id(1)] int Attempt);
