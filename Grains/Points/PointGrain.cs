using Orleans.Placement;
using OrleansThermostat.Grains.Compute;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Points;

/// <summary>Plans one point and reads its checkpoints, on whichever silo it is on, so that none passes through the coordinator.</summary>
/// <remarks>It keeps no result between calls and leaves soon after the last, so that the points of a sweep take no memory.</remarks>
[GrainType("point"), RandomPlacement]
internal sealed class PointGrain(RecordStore store, SiloWorker worker, GrainRelocation relocation)
    : Grain, IPointGrain, IIncomingGrainCallFilter
{
    /// <summary>The runs that a silo is given at once all ask for the plan within this time.</summary>
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(2);

    private IGrainTimer? _leaving;
    private Task<PointPlan>? _planning;

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        if (context.InterfaceMethod.DeclaringType != typeof(IPointGrain))
        {
            await context.Invoke();
            return;
        }

        _leaving?.Dispose();
        try
        {
            await context.Invoke();
        }
        catch (Exception error) when (error is StoreFailedException or NewerFormatException)
        {
            await relocation.TryEscapeAsync(error);
            throw;
        }
        finally
        {
            _leaving?.Dispose();
            _leaving = relocation.IsUnderWay || worker.IsClosing
                ? null
                : this.RegisterGrainTimer(LeaveAsync, Linger, Timeout.InfiniteTimeSpan);
        }
    }

    public Task<PointPlan> PlanAsync(PointOrder order) =>
        _planning is null or { IsFaulted: true } or { IsCanceled: true } ? _planning = FindOrMakePlanAsync(order) : _planning;

    public async Task<PointAudit> ConcludeAsync(PointOrder order)
    {
        PointFile file = await PointFile.OpenAsync(store, order);
        bool isCurrent = await file.HasCurrentResultAsync();
        if (isCurrent && order.Check is null)
        {
            return new(Differing: [], Stops: true);
        }

        PointReduction reduction = isCurrent ? file.Result() : await ReadAndReduceAsync(order, file);
        StoredRun[] differing = Differing(file.Runs, reduction.Runs);

        // A run beyond the length shows that the test has failed before, and that the note of it was lost in a crash.
        bool stops = order.Check is not { } check || (reduction.Runs.All(run => run.Mark.Length <= check)
            && reduction.Averages is { } averages && order.Study.MeetsTarget(averages, order.Plan.Point));
        if (stops && !isCurrent && differing.Length == 0)
        {
            await file.TryStoreResultAsync(reduction);
        }

        // A failure that could not be stored would only repeat itself, so it is not made up for unasked.
        bool HasFailed(StoredRun run) => file.Runs[run.Id.Replica].Mark.FailedAttempt >= order.Attempt;
        return new(order.Check is null ? [.. differing.Where(run => !HasFailed(run))] : differing, stops);
    }

    public async Task<StoredRun[]> AuditAsync(PointOrder order, bool discardUnusable)
    {
        PointFile file = await PointFile.OpenAsync(store, order);
        ExpectedRun[] started = [.. file.Runs.Where(run => run.Mark != default)];
        await (discardUnusable ? ArchiveOf(order).DiscardUnusableAsync(started) : Task.CompletedTask);
        return await file.HasCurrentResultAsync() ? [] : Differing(started, await ArchiveOf(order).ReadAsync(started));
    }

    public async Task<PointReduction> ReduceAsync(PointOrder order)
    {
        PointFile file = await PointFile.OpenAsync(store, order);
        return await file.HasCurrentResultAsync() ? file.Result() : await ReadAndReduceAsync(order, file);
    }

    private static StoredRun[] Differing(ExpectedRun[] expected, StoredRun[] stored) =>
        [.. stored.Where((run, index) => run.Mark != expected[index].Mark)];

    private async Task<PointPlan> FindOrMakePlanAsync(PointOrder order)
    {
        PointFile file = await PointFile.OpenAsync(store, order);
        if (file.Plan.Run is null)
        {
            await file.StorePlanAsync(await Task.Run(() => PointPlan.Of(order.Study, order.Plan.Point).Run));
        }

        return file.Plan;
    }

    private async Task<PointReduction> ReadAndReduceAsync(PointOrder order, PointFile file)
    {
        using var thread = new BorrowedThread(worker);
        return await ArchiveOf(order).ReduceAsync(file.Plan, file.Runs, thread);
    }

    private RunArchive ArchiveOf(PointOrder order) => new(store, order.Sweep, order.Study, order.Attempt);

    private Task LeaveAsync()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}
