using System.Collections.Concurrent;
using OrleansThermostat.Grains.Compute;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Sweeps;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Grains.Points;

/// <summary>Reads what a sweep's runs have stored, without activating them. Its work is done off the calling grain's scheduler.</summary>
internal sealed class RunArchive(RecordStore store, SweepId sweep, Study study, int attempt)
{
    private const int ReadsInFlight = 16;

    private readonly ConcurrentDictionary<string, RunSettings> _settings = new();

    public Task<StoredRun[]> ReadAsync(ExpectedRun[] runs) => Task.Run(() => InOrder(runs, DescribeAsync).ToArrayAsync().AsTask());

    /// <summary>Averages a point's runs in the order of their replica numbers, holding only a few checkpoints at a time.</summary>
    /// <remarks>A run that cannot be averaged counts as failed. Only a fault of the store or of the process is thrown.</remarks>
    /// <exception cref="NewerFormatException">One of them has a newer format.</exception>
    public Task<PointReduction> ReduceAsync(PointPlan point, ExpectedRun[] replicas, BorrowedThread thread) => Task.Run(async () =>
    {
        var reduction = new Reduction(point.SettingsOf(study, replica: 0));
        var runs = new List<StoredRun>();
        (RunTrace? trace, int traceReplica) = (null, 0);
        await foreach ((ExpectedRun expected, RunCheckpoint checkpoint) in
            InOrder(replicas, async run => (run, await ReadAsync(SlotOf(run)))))
        {
            // Only the reading is done side by side, so that a reduction takes one core.
            (StoredRun run, RunRecord? record) = await thread.RunAsync(() => AddTo(reduction, expected, checkpoint));
            runs.Add(run);
            if (record is not null)
            {
                (trace, traceReplica) = trace is null ? (record.Trace, run.Id.Replica) : (trace, traceReplica);
            }
        }

        return await thread.RunAsync(() => Average(reduction, new(point, Averages: null, [.. runs], trace, traceReplica)));
    });

    /// <summary>Removes the checkpoints whose bytes the physics rejects, which nothing else would replace in a finished run.</summary>
    public Task DiscardUnusableAsync(ExpectedRun[] runs) => Parallel.ForEachAsync(runs, async (run, _) =>
    {
        try
        {
            RecordStore.Slot<RunCheckpoint> slot = SlotOf(run);
            RunCheckpoint checkpoint = await ReadAsync(slot);
            if (TryRead(run, checkpoint, checkpoint.Restore).Error is InvalidDataException)
            {
                await slot.ClearAsync();
            }
        }
        catch (Exception error) when (error is NewerFormatException or OutOfMemoryException)
        {
            // A newer version can use it, or a process with more memory.
        }
    });

    /// <summary>Whether the same bytes give this error anywhere. No other may leave a run out, or the results would vary.</summary>
    private static bool IsOfTheRun(Exception error) => error is not (NewerFormatException or OutOfMemoryException);

    private static PointReduction Average(Reduction reduction, PointReduction read)
    {
        try
        {
            return read with { Averages = reduction.Result() };
        }
        catch (Exception error) when (IsOfTheRun(error))
        {
            string failure = $"Averaging the point's runs stopped on {ErrorText.Unexpected(error)}";
            return read with { Runs = [.. read.Runs.Select(run => run.LeftOut(failure))], Trace = null, TraceReplica = 0 };
        }
    }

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

    /// <summary>A checkpoint that is gone or damaged is that of a run that has not started.</summary>
    private static async Task<RunCheckpoint> ReadAsync(RecordStore.Slot<RunCheckpoint> slot)
    {
        try
        {
            return await slot.ReadAsync() ?? new RunCheckpoint();
        }
        catch (DamagedRecordException)
        {
            return new RunCheckpoint();
        }
    }

    private RecordStore.Slot<RunCheckpoint> SlotOf(ExpectedRun run) => RunCheckpoint.In(store, sweep, run.Id);

    /// <summary>A point's replicas differ only in their seeds, so its plan is read once.</summary>
    private RunSettings SettingsOf(ExpectedRun run)
    {
        RunSettings first = _settings.GetOrAdd(run.Id.Point, _ => run.Plan.SettingsOf(study, replica: 0));
        return first with { Seed = run.Plan.Point.SeedOf(study.Seed, run.Id.Replica) };
    }

    /// <summary>A failed run gives nothing: where its last checkpoint fell is a matter of timing.</summary>
    private (T? Result, Exception? Error) TryRead<T>(ExpectedRun run, RunCheckpoint checkpoint, Func<RunSettings, T?> read)
        where T : class
    {
        try
        {
            return checkpoint.HasFailed(attempt) ? default : (read(SettingsOf(run)), null);
        }
        catch (Exception error) when (IsOfTheRun(error))
        {
            return (null, error);
        }
    }

    private async Task<StoredRun> DescribeAsync(ExpectedRun run)
    {
        try
        {
            return Describe(run, await ReadAsync(SlotOf(run)));
        }
        catch (NewerFormatException error)
        {
            return Describe(run with { Mark = default }, new RunCheckpoint()) with { NewerFormat = error.Message };
        }
    }

    private (StoredRun, RunRecord?) AddTo(Reduction reduction, ExpectedRun run, RunCheckpoint checkpoint)
    {
        (RunRecord? added, Exception? error) = TryRead(run, checkpoint, settings =>
        {
            RunRecord? record = checkpoint.Record(settings);
            if (record is not null)
            {
                reduction.Add(record);
            }

            return record;
        });
        StoredRun stored = Describe(run, checkpoint, added?.Trace.Final);
        return (error is null ? stored : stored.LeftOut(RunFailure.Describe(error)), added);
    }

    private StoredRun Describe(ExpectedRun run, RunCheckpoint checkpoint, Snapshot? final = null)
    {
        RunFailure? failure = checkpoint.HasFailed(attempt) ? checkpoint.Failure : null;
        var status = new RunStatus
        {
            Point = run.Plan.Point,
            Replica = run.Id.Replica,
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
            IsMissing = checkpoint.Length < run.Mark.Length || (run.Mark.FailedAttempt >= attempt && failure is null),
        };
        return new StoredRun(run.Id, new ReplicaMark(checkpoint.Length, failure is null ? 0 : attempt), result);
    }
}
