using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>Compares a sweep's ledger with the checkpoints, which are the truth: files and blobs get lost behind its back.</summary>
internal sealed class CheckpointAudit(RecordStore store)
{
    /// <summary>A status must be quick, so of a larger sweep it reads only the checkpoints that there is reason to doubt.</summary>
    private const int MostReadForAStatus = 100;

    /// <summary>The runs that were not whole when they were last read.</summary>
    private readonly HashSet<RunId> _doubted = [];

    public async Task<StoredRun[]> ReadAsync(SweepProgress sweep, IEnumerable<ExpectedRun> runs) =>
        Remember(await new RunArchive(store, sweep.Plan).ReadAsync([.. runs]));

    public async Task<PointReduction> ReduceAsync(SweepProgress sweep, PointProgress point)
    {
        ExpectedRun[] runs = [.. Enumerable.Range(0, sweep.Plan.Study.Replicas).Select(point.Expected)];
        PointReduction reduction = await new RunArchive(store, sweep.Plan).ReduceAsync(point.Planned, runs);
        Remember(reduction.Runs);
        return reduction;
    }

    /// <summary>Tests the point's target.</summary>
    public async Task<PointAudit> ConcludeAsync(SweepProgress sweep, PointProgress point)
    {
        PointReduction reduction = await ReduceAsync(sweep, point);

        // A run beyond this length shows that the test has failed before, and that the note of it was lost in a crash.
        bool testedBefore = reduction.Runs.Any(run => run.Mark.Length > point.Check);
        bool isMet = !testedBefore && reduction.Averages is { } averages && sweep.Plan.Study.MeetsTarget(averages, point.Point);
        return new([.. reduction.Runs.Where(run => run.Mark != point.Ledger[run.Id.Replica])], isMet);
    }

    /// <summary>The runs that the store does not hold as the ledger says. It changes nothing, so the loss stays known.</summary>
    public async Task<StoredRun[]> FindUnreadAsync(SweepProgress sweep)
    {
        ExpectedRun[] runs = [.. sweep.Started];
        if (runs.Length > MostReadForAStatus)
        {
            Dictionary<string, bool> listed = await store.KeysAsync(sweep.Plan.Id.Folder);
            runs = [.. runs.Where(run => _doubted.Contains(run.Id) || !listed.GetValueOrDefault(run.Id.ToString()))];
        }

        return [.. (await ReadAsync(sweep, runs)).Where(run => !run.IsWhole)];
    }

    /// <summary>Reads every checkpoint and corrects the ledger, so that what is missing is computed again.</summary>
    /// <param name="sweep">None of its runs is computing.</param>
    /// <param name="discardUnusable">Whether to remove first those checkpoints that the physics cannot restore.</param>
    public async Task ReconcileAsync(SweepProgress sweep, bool discardUnusable)
    {
        ExpectedRun[] runs = [.. sweep.Started];
        await (discardUnusable ? new RunArchive(store, sweep.Plan).DiscardUnusableAsync(runs) : Task.CompletedTask);
        sweep.Correct((await ReadAsync(sweep, runs)).Where(run => run.NewerFormat is null));
    }

    private StoredRun[] Remember(StoredRun[] runs)
    {
        _doubted.ExceptWith(runs.Select(run => run.Id));
        _doubted.UnionWith(runs.Where(run => !run.IsWhole).Select(run => run.Id));
        return runs;
    }
}

/// <summary>A run, and the least that the ledger says is stored of it. Noted before the reading, so no write overtakes it.</summary>
internal readonly record struct ExpectedRun(PointPlan Plan, RunId Id, ReplicaMark Mark);

/// <param name="Differing">The point's runs that the store does not hold as the ledger says.</param>
/// <param name="MeetsTarget">Whether the point may stop where it stands.</param>
internal sealed record PointAudit(StoredRun[] Differing, bool MeetsTarget);
