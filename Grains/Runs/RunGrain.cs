using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Placement;
using Orleans.Storage;
using OrleansThermostat.Grains.Compute;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Runs;

/// <summary>One run, keyed by <see cref="RunOrder.GrainKey"/>.</summary>
[Alias("IRunGrain")]
internal interface IRunGrain : IGrainWithStringKey
{
    /// <summary>Takes up the stint that the calling silo holds for this run, unless the run is busy or lives elsewhere.</summary>
    [Alias("Begin")]
    Task BeginAsync(SiloAddress caller);
}

/// <summary>Owns a run's checkpoint and simulation. It is active for one stint, so finished runs take no memory.</summary>
/// <remarks>Random placement is the strategy that follows the caller's placement hint.</remarks>
[GrainType("run"), RandomPlacement]
internal sealed partial class RunGrain(
    Worker worker, RecordStore store, GrainOptions options, Telemetry telemetry, ILogger<RunGrain> logger) : Grain, IRunGrain
{
    /// <summary>How often a run offers its thread to other sweeps and updates its report.</summary>
    private static readonly TimeSpan LongestSlice = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan ShortestSlice = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan StoreRetryDelay = TimeSpan.FromSeconds(1);

    private Stint? _stint;
    private Task _work = Task.CompletedTask;

    public Task BeginAsync(SiloAddress caller)
    {
        if (_stint is not null)
        {
            return Task.CompletedTask;
        }

        if (!caller.Equals(GrainContext.Address.SiloAddress))
        {
            // A stale directory cache led here. The caller's placement hint is still in the request's context.
            MigrateOnIdle();
        }
        else if ((_stint = worker.Claim(this.GetPrimaryKeyString())) is not null)
        {
            DelayDeactivation(TimeSpan.MaxValue);
            _work = WorkAsync(_stint);
        }
        else
        {
            DeactivateOnIdle();
        }

        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _stint?.Stop();
        return _work.WaitAsync(cancellationToken);
    }

    private async Task WorkAsync(Stint stint)
    {
        RunOrder order = stint.Order;
        using Activity? span = Telemetry.Source.StartActivity("run", ActivityKind.Internal, order.TraceParent)?
            .SetTag("sweep", order.Sweep.Name).SetTag("method", order.Point.Method).SetTag("temperature", order.Point.Temperature)
            .SetTag("replica", order.Run.Replica).SetTag("length", order.Length);
        try
        {
            RecordStore.Slot<RunCheckpoint> slot = RunCheckpoint.In(store, order.Sweep, order.Run);
            RunCheckpoint start = await LoadAsync(stint, slot);
            stint.Report = stint.Report with { Length = start.Length, MeanEnergy = start.MeanEnergy };
            ReportStored(stint, start);
            if (!start.HasFailed(order.Attempt))
            {
                await ComputeAsync(stint, slot, new RunComputation(order, start, options.SiloName, telemetry));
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
        catch (Exception error)
        {
            // Such as a newer format. The store is left as it is, and the coordinator keeps the failure.
            LogFailed(order.Run, order.Sweep.Name, RunFailure.Describe(error));
            stint.Report = stint.Report with { FailedAttempt = order.Attempt };
        }
        finally
        {
            span?.SetStatus(stint.Report.FailedAttempt > 0 ? ActivityStatusCode.Error : ActivityStatusCode.Ok);
            DeactivateOnIdle();
            stint.Release();
        }
    }

    private async Task<RunCheckpoint> LoadAsync(Stint stint, RecordStore.Slot<RunCheckpoint> slot)
    {
        RunCheckpoint? stored = null;
        try
        {
            await InsistAsync(stint, async () => stored = await slot.ReadAsync(), stint.Stopping);
        }
        catch (DamagedRecordException)
        {
            LogStartingOver(stint.Order.Run, stint.Order.Sweep.Name);
        }

        return stored ?? new RunCheckpoint();
    }

    /// <summary>A checkpoint is written while the next slices are computed, and the last one while the next run is.</summary>
    private async Task ComputeAsync(Stint stint, RecordStore.Slot<RunCheckpoint> slot, RunComputation computation)
    {
        double interval = stint.Order.Study.CheckpointSeconds;
        var slice = TimeSpan.FromSeconds(Math.Clamp(interval, ShortestSlice.TotalSeconds, LongestSlice.TotalSeconds));
        Task writing = Task.CompletedTask;
        while (!computation.HasEnded && await stint.TakeThreadAsync())
        {
            await stint.Seat.RunAsync(() => computation.Advance(slice, stint.Stopping));
            stint.Report = stint.Report with { Length = computation.Length, MeanEnergy = computation.MeanEnergy };
            bool due = computation.Unsaved.TotalSeconds >= interval && !computation.HasEnded;
            if (!writing.IsCompletedSuccessfully && (due || writing.IsFaulted || stint.Report.Problem is not null))
            {
                stint.LeaveThread();
                await writing;
            }

            if (due)
            {
                writing = WriteAsync(stint, slot, computation.Checkpoint());
            }
        }

        stint.LeaveThread();
        await writing;
        if (computation.Unsaved > TimeSpan.Zero)
        {
            await WriteAsync(stint, slot, computation.Checkpoint());
        }
    }

    private async Task WriteAsync(Stint stint, RecordStore.Slot<RunCheckpoint> slot, RunCheckpoint checkpoint)
    {
        long started = Stopwatch.GetTimestamp();
        await InsistAsync(stint, () => slot.WriteAsync(checkpoint), stint.Abandoning);
        telemetry.Checkpointed(Stopwatch.GetElapsedTime(started), checkpoint.Simulation?.Length ?? 0);
        ReportStored(stint, checkpoint);
        if (checkpoint.Failure is { } failure)
        {
            LogFailed(stint.Order.Run, stint.Order.Sweep.Name, failure.Message);
        }
    }

    private static void ReportStored(Stint stint, RunCheckpoint checkpoint) => stint.Report = stint.Report with
    {
        StoredLength = checkpoint.Length,
        FailedAttempt = checkpoint.HasFailed(stint.Order.Attempt) ? stint.Order.Attempt : 0,
    };

    /// <summary>Repeats a storage operation through an outage, which the run's report shows meanwhile.</summary>
    private static async Task InsistAsync(Stint stint, Func<Task> operation, CancellationToken giveUp)
    {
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
                    stint.Report = stint.Report with { Problem = error.Message };
                }

                await Task.Delay(StoreRetryDelay, CancellationToken.None);
            }
        }
        finally
        {
            stint.Report = stint.Report with { Problem = null };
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
