using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>Reads what a sweep's runs have stored, without activating them. Its work is done off the coordinator's scheduler.</summary>
internal sealed class RunArchive(RecordStore store, SweepPlan plan)
{
    private const int ReadsInFlight = 16;

    public Task<StoredRun[]> ReadAsync(IReadOnlyList<(SweepPoint Point, RunId Run)> runs) => Task.Run(async () =>
        await InOrder(runs, async run => Describe(run.Point, run.Run, await ReadAsync(run.Run))).ToArrayAsync());

    /// <summary>Averages a point's runs in the order of their replica numbers, holding only a few checkpoints at a time.</summary>
    public Task<PointReduction> ReduceAsync(SweepPoint point) => Task.Run(async () =>
    {
        var reduction = new Reduction(plan.Study.SettingsOf(point, 0));
        var runs = new List<StoredRun>();
        (RunTrace? trace, int traceReplica) = (null, 0);
        string key = point.Key;
        IEnumerable<RunId> replicas = Enumerable.Range(0, plan.Study.Replicas).Select(replica => new RunId(key, replica));
        await foreach ((StoredRun run, RunRecord? record) in InOrder(replicas, run => RestoreAsync(point, run)))
        {
            runs.Add(run);
            if (record is not null)
            {
                reduction.Add(record);
                (trace, traceReplica) = trace is null ? (record.Trace, run.Id.Replica) : (trace, traceReplica);
            }
        }

        return new PointReduction(reduction.Result(), runs, trace, traceReplica);
    });

    private static async IAsyncEnumerable<TResult> InOrder<T, TResult>(IEnumerable<T> items, Func<T, Task<TResult>> read)
    {
        var reads = new Queue<Task<TResult>>();
        foreach (T item in items)
        {
            reads.Enqueue(read(item));
            if (reads.Count == ReadsInFlight)
            {
                yield return await reads.Dequeue();
            }
        }

        while (reads.TryDequeue(out Task<TResult>? next))
        {
            yield return await next;
        }
    }

    /// <summary>A failed run gives no record: where its last checkpoint fell is a matter of timing.</summary>
    private async Task<(StoredRun, RunRecord?)> RestoreAsync(SweepPoint point, RunId run)
    {
        RunCheckpoint checkpoint = await ReadAsync(run);
        RunRecord? record = null;
        try
        {
            if (checkpoint.Simulation is { } saved && !checkpoint.HasFailed(plan.Attempt))
            {
                record = Simulation.Restore(plan.Study.SettingsOf(point, run.Replica), saved).Record();
            }
        }
        catch (Exception error)
        {
            checkpoint = Unreadable(error);
        }

        return (Describe(point, run, checkpoint, record?.Trace.Final), record);
    }

    private async Task<RunCheckpoint> ReadAsync(RunId run)
    {
        try
        {
            return await RunCheckpoint.In(store, plan.Id, run).ReadAsync() ?? new RunCheckpoint();
        }
        catch (DamagedRecordException)
        {
            return new RunCheckpoint();
        }
        catch (Exception error) when (error is not StoreFailedException)
        {
            return Unreadable(error);
        }
    }

    private RunCheckpoint Unreadable(Exception error) => new() { Failure = new RunFailure(RunFailure.Describe(error), plan.Attempt, 0) };

    private StoredRun Describe(SweepPoint point, RunId run, RunCheckpoint checkpoint, Snapshot? final = null)
    {
        RunFailure? failure = checkpoint.HasFailed(plan.Attempt) ? checkpoint.Failure : null;
        var status = new RunStatus
        {
            Point = point,
            Replica = run.Replica,
            State = RunState.Waiting,
            Length = failure?.Length ?? checkpoint.Length,
            Silo = checkpoint.Silo,
            MeanEnergy = failure is null ? checkpoint.MeanEnergy : null,
            Failure = failure?.Message,
        };
        var result = new RunResult
        {
            Status = status,
            Final = final,
            ComputeSeconds = checkpoint.ComputeSeconds,
            Derivatives = checkpoint.Derivatives,
            Machines = checkpoint.Machines,
        };
        return new StoredRun(run, new ReplicaMark(checkpoint.Length, failure is null ? 0 : plan.Attempt), result);
    }
}

/// <summary>A run as the store has it. The state in its result is left to the coordinator, which knows the goal.</summary>
internal sealed record StoredRun(RunId Id, ReplicaMark Mark, RunResult Result);

internal sealed record PointReduction(Averages? Averages, IReadOnlyList<StoredRun> Runs, RunTrace? Trace, int TraceReplica);
