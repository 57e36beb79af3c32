using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Placement;
using Orleans.Storage;
using OrleansThermostat.Grains.Compute;
using OrleansThermostat.Grains.Points;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Runs;

/// <summary>One run, keyed by <see cref="RunOrder.GrainKey"/>.</summary>
[Alias("IRunGrain")]
internal interface IRunGrain : IGrainWithStringKey
{
    /// <summary>Takes up the calling silo's order for this run, unless the run is busy or lives elsewhere.</summary>
    [Alias("Begin")]
    Task BeginAsync(SiloAddress caller);
}

/// <summary>Owns a run's checkpoint and simulation. It is active for one order, so finished runs take no memory.</summary>
/// <remarks>Random placement is the strategy that follows the caller's placement hint.</remarks>
[GrainType("run"), RandomPlacement]
internal sealed partial class RunGrain(
    SiloWorker worker, RecordStore store, GrainOptions options, Telemetry telemetry, ILogger<RunGrain> logger) : Grain, IRunGrain
{
    /// <summary>How often a run offers its thread to other sweeps and updates its report.</summary>
    private static readonly TimeSpan LongestSlice = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan ShortestSlice = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan PlanDeadline = TimeSpan.FromSeconds(8);

    private HeldRun? _held;
    private Task _work = Task.CompletedTask;

    public Task BeginAsync(SiloAddress caller)
    {
        if (_held is not null)
        {
            return Task.CompletedTask;
        }

        if (!caller.Equals(GrainContext.Address.SiloAddress))
        {
            // A stale directory cache led here. The caller's placement hint is still in the request's context.
            MigrateOnIdle();
        }
        else if ((_held = worker.TakeUp(this.GetPrimaryKeyString())) is not null)
        {
            DelayDeactivation(TimeSpan.MaxValue);
            _work = WorkAsync(_held);
        }
        else
        {
            DeactivateOnIdle();
        }

        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _held?.Stop();
        return _work.WaitAsync(cancellationToken);
    }

    private async Task WorkAsync(HeldRun held)
    {
        RunOrder order = held.Order;
        using Activity? span = Telemetry.Source.StartActivity("run", ActivityKind.Internal, order.TraceParent)?
            .SetTag("sweep", order.Sweep.Name).SetTag("method", order.Point.Method).SetTag("temperature", order.Point.Temperature)
            .SetTag("replica", order.Run.Replica).SetTag("length", order.Length);
        try
        {
            RecordStore.Slot<RunCheckpoint> slot = RunCheckpoint.In(store, order.Sweep, order.Run);
            RunCheckpoint start = await LoadAsync(held, slot);
            held.Report = held.Report with { Length = start.Length, MeanEnergy = start.MeanEnergy };
            ReportStored(held, start);
            if (!start.HasFailed(order.Attempt) && start.Length < order.Length && await TryPlanAsync(held) is { } planned)
            {
                await ComputeAsync(held, slot, new RunComputation(planned, start, options.SiloName, telemetry));
            }
        }
        catch (InconsistentStateException)
        {
            LogOvertaken(order.Run, order.Sweep.Name);
        }
        catch (StoreFailedException error)
        {
            LogAbandoned(order.Run, order.Sweep.Name, error.Message);
        }
        catch (NewerFormatException error)
        {
            held.Report = held.Report with { NewerFormat = error.Message };
        }
        catch (Exception error)
        {
            // The store is left as it is, and the coordinator keeps the failure.
            LogFailed(order.Run, order.Sweep.Name, RunFailure.Describe(error));
            held.Report = held.Report with { FailedAttempt = order.Attempt };
        }
        finally
        {
            span?.SetStatus(held.Report.FailedAttempt > 0 ? ActivityStatusCode.Error : ActivityStatusCode.Ok);
            DeactivateOnIdle();
            held.Release();
        }
    }

    private async Task<RunCheckpoint> LoadAsync(HeldRun held, RecordStore.Slot<RunCheckpoint> slot)
    {
        RunCheckpoint? stored = null;
        try
        {
            await InsistAsync(held, async () => stored = await slot.ReadAsync(), held.Stopping);
        }
        catch (DamagedRecordException)
        {
            LogStartingOver(held.Order.Run, held.Order.Sweep.Name);
        }

        return stored ?? new RunCheckpoint();
    }

    /// <summary>The order with its point's plan; null if the point's silo does not answer. The run is then offered again.</summary>
    private async Task<RunOrder?> TryPlanAsync(HeldRun held)
    {
        RunOrder order = held.Order;
        try
        {
            if (order.ForPlanning() is { } asking)
            {
                IPointGrain point = GrainFactory.GetGrain<IPointGrain>(asking.GrainKey);
                await InsistAsync(
                    held, async () => order = order with { Plan = await point.PlanAsync(asking).WaitAsync(PlanDeadline) }, held.Stopping);
            }

            return order;
        }
        catch (Exception error) when (error is not StoreFailedException && Outage.Explains(error))
        {
            await Task.Delay(LongestSlice);
            return null;
        }
    }

    /// <summary>A checkpoint is written while the next slices are computed, and the last one while the next run is.</summary>
    private async Task ComputeAsync(HeldRun held, RecordStore.Slot<RunCheckpoint> slot, RunComputation computation)
    {
        double interval = held.Order.Study.CheckpointSeconds;
        var slice = TimeSpan.FromSeconds(Math.Clamp(interval, ShortestSlice.TotalSeconds, LongestSlice.TotalSeconds));
        Task writing = Task.CompletedTask;
        while (!computation.HasEnded && await held.TakeThreadAsync())
        {
            await held.ThreadClaim.RunAsync(() => computation.Advance(slice, held.Stopping));
            held.Report = held.Report with { Length = computation.Length, MeanEnergy = computation.MeanEnergy };
            bool due = computation.Unsaved.TotalSeconds >= interval && !computation.HasEnded;
            if (!writing.IsCompletedSuccessfully && (due || writing.IsFaulted || held.Report.Problem is not null))
            {
                held.LeaveThread();
                await writing;
            }

            if (due)
            {
                writing = WriteAsync(held, slot, computation.Checkpoint());
            }
        }

        held.LeaveThread();
        await writing;
        if (computation.NewerFormat is { } refusal)
        {
            throw refusal;
        }

        if (computation.Unsaved > TimeSpan.Zero)
        {
            await WriteAsync(held, slot, computation.Checkpoint());
        }
    }

    private async Task WriteAsync(HeldRun held, RecordStore.Slot<RunCheckpoint> slot, RunCheckpoint checkpoint)
    {
        long started = Stopwatch.GetTimestamp();
        await InsistAsync(held, () => slot.WriteAsync(checkpoint), held.Abandoning);
        telemetry.Checkpointed(Stopwatch.GetElapsedTime(started), checkpoint.Simulation?.Length ?? 0);
        ReportStored(held, checkpoint);
        if (checkpoint.Failure is { } failure)
        {
            LogFailed(held.Order.Run, held.Order.Sweep.Name, failure.Message);
        }
    }

    private static void ReportStored(HeldRun held, RunCheckpoint checkpoint) => held.Report = held.Report with
    {
        StoredLength = checkpoint.Length,
        FailedAttempt = checkpoint.HasFailed(held.Order.Attempt) ? held.Order.Attempt : 0,
    };

    /// <summary>Repeats a storage operation through an outage, which the run's report shows meanwhile.</summary>
    private static async Task InsistAsync(HeldRun held, Func<Task> operation, CancellationToken giveUp)
    {
        var backoff = new Backoff();
        try
        {
            while (true)
            {
                try
                {
                    await operation();
                    return;
                }
                catch (StoreFailedException error) when (error is not DamagedRecordException && !giveUp.IsCancellationRequested)
                {
                    held.Report = held.Report with { Problem = error.Message };
                }

                await Task.Delay(backoff.Next(), giveUp)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            }
        }
        finally
        {
            held.Report = held.Report with { Problem = null };
        }
    }

    [LoggerMessage(LogLevel.Information, "Run {Run} of '{Sweep}' failed: {Failure}")]
    private partial void LogFailed(RunId run, string sweep, string failure);

    [LoggerMessage(LogLevel.Information, "Run {Run} of '{Sweep}' has a newer checkpoint than this silo knew of, and goes on from there.")]
    private partial void LogOvertaken(RunId run, string sweep);

    [LoggerMessage(LogLevel.Warning, "Run {Run} of '{Sweep}' stopped without a new checkpoint, and will go on from its last one. {Cause}")]
    private partial void LogAbandoned(RunId run, string sweep, string cause);

    [LoggerMessage(LogLevel.Warning, "Run {Run} of '{Sweep}' has no intact checkpoint and starts again. Its result will be the same.")]
    private partial void LogStartingOver(RunId run, string sweep);
}
