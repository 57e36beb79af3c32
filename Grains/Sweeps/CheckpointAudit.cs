using OrleansThermostat.Grains.Points;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>Compares a sweep's ledger with the checkpoints, which are the truth: files and blobs get lost behind its back.</summary>
/// <remarks>The points do the reading. Only a page of single runs, and the few that a listing puts in doubt, are read here.</remarks>
internal sealed class CheckpointAudit(RecordStore store, PointCalls points)
{
    /// <summary>A status must be quick, so of a larger sweep it checks only the checkpoints that there is reason to doubt.</summary>
    private const int MostCheckedForAStatus = 100;

    /// <summary>The runs that were not whole when they were last read.</summary>
    private readonly HashSet<RunId> _doubted = [];

    /// <summary>Whether the sweep has so few checkpoints that all may be checked while a command waits.</summary>
    public static bool IsQuick(SweepProgress sweep) => !sweep.Started.Skip(MostCheckedForAStatus).Any();

    public async Task<StoredRun[]> ReadAsync(SweepProgress sweep, IEnumerable<ExpectedRun> runs)
    {
        StoredRun[] stored = await new RunArchive(store, sweep.Plan.Id, sweep.Plan.Study, sweep.Plan.Attempt).ReadAsync([.. runs]);
        _doubted.ExceptWith(stored.Select(run => run.Id));
        Doubt(stored);
        return stored;
    }

    public async Task<PointReduction> ReduceAsync(SweepProgress sweep, PointProgress point)
    {
        PointReduction reduction = await points.CallAsync(sweep, point, (grain, order) => grain.ReduceAsync(order));
        Doubt(reduction.Runs);
        return reduction;
    }

    /// <summary>The runs that the store does not hold as the ledger says. It changes nothing, so the loss stays known.</summary>
    public async Task<StoredRun[]> FindUnreadAsync(SweepProgress sweep)
    {
        if (IsQuick(sweep))
        {
            return [.. (await AuditAsync(sweep, sweep.Points, discardUnusable: false)).Where(run => !run.IsWhole)];
        }

        ExpectedRun[] runs = [.. sweep.Started];
        Dictionary<string, bool> listed = await store.KeysAsync(sweep.Plan.Id.Folder);
        IEnumerable<ExpectedRun> doubted = runs.Where(run => _doubted.Contains(run.Id) || !listed.GetValueOrDefault(run.Id.ToString()));
        return [.. (await ReadAsync(sweep, doubted)).Where(run => !run.IsWhole)];
    }

    /// <summary>Corrects these points' ledgers by their checkpoints, so that what is missing is computed again.</summary>
    /// <param name="sweep">None of its runs is computing.</param>
    /// <param name="which">Some of its points.</param>
    /// <param name="discardUnusable">Whether to remove first those checkpoints that the physics cannot restore.</param>
    public async Task ReconcileAsync(SweepProgress sweep, IEnumerable<PointProgress> which, bool discardUnusable) =>
        sweep.Correct((await AuditAsync(sweep, which, discardUnusable)).Where(run => run.NewerFormat is null));

    private async Task<List<StoredRun>> AuditAsync(SweepProgress sweep, IEnumerable<PointProgress> which, bool discardUnusable)
    {
        List<StoredRun> differing = [];
        foreach (PointProgress[] some in which.Where(point => point.HasStarted).Chunk(points.MostAtOnce))
        {
            StoredRun[][] found = await Task.WhenAll(
                some.Select(point => points.CallAsync(sweep, point, (grain, order) => grain.AuditAsync(order, discardUnusable))));
            differing.AddRange(found.SelectMany(runs => runs));
        }

        return differing;
    }

    private void Doubt(IEnumerable<StoredRun> runs) => _doubted.UnionWith(runs.Where(run => !run.IsWhole).Select(run => run.Id));
}
