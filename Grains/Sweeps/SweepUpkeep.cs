using Microsoft.Extensions.Logging;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Points;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>
/// Moves a running sweep on with no client attached: it saves the progress, has the points tested and ends the sweep.
/// Each step follows from the present state alone, so it may be missed or repeated.
/// </summary>
internal sealed partial class SweepUpkeep(
    SweepJournal journal, RunDispatcher dispatcher, CheckpointAudit audit, PointConclusions conclusions, SweepOutlook outlook,
    GrainRelocation relocation, GrainOptions options, Telemetry telemetry, ILogger<SweepGrain> logger)
{
    public static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    // Saving takes a pass over all points. A ledger that lags costs only a second look at the runs that have ended since.
    private static readonly TimeSpan SavePeriod = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan SavePeriodPerPoint = TimeSpan.FromMicroseconds(100);

    /// <summary>The time left is estimated from this many stretches of points at most.</summary>
    private const int MostPointsInOutlook = 250;

    private Backoff _backoff = new();
    private Task _saving = Task.CompletedTask;
    private Task _entering = Task.CompletedTask;
    private Task _holdUp = Task.CompletedTask;

    /// <summary>The step that reads checkpoints, which may take long and so must not hold up the saving.</summary>
    private Task _reading = Task.CompletedTask;

    private SweepProgress? Running => journal.IsRunning ? journal.Progress : null;

    public Task TickAsync()
    {
        dispatcher.FollowMembership();
        SweepStatus? status = Running is { } sweep ? new SweepSurvey(sweep, dispatcher.Roster).Coarse(MostPointsInOutlook) : null;
        outlook.Observe(status);
        if (status is not null)
        {
            telemetry.Sweeps[journal.Name] = status.Runs;
        }

        StartWhatIsDue();
        return Task.CompletedTask;
    }

    public void StartWhatIsDue()
    {
        if (Running is not { } sweep)
        {
            return;
        }

        while (conclusions.HasRoom && sweep.TakeDue() is { } point)
        {
            _ = ThenGoOnAsync(conclusions.GatherAsync(sweep, point, TryAsync));
        }

        if (_entering.IsCompleted && conclusions.HasGathered)
        {
            _ = ThenGoOnAsync(_entering = TryAsync(conclusions.EnterAsync));
        }

        if (_reading.IsCompleted && sweep.IsConcluded)
        {
            _reading = TryAsync(CompleteAsync);
        }

        if (_saving.IsCompleted && journal.SinceSaved > SavePeriod + sweep.Points.Length * SavePeriodPerPoint)
        {
            _saving = TryAsync(() => journal.ExclusivelyAsync(journal.SaveIfChangedAsync));
        }

        if (_saving.IsCompleted && options.Embedded && dispatcher.Roster is { HasHealthySilo: false, HoldsRuns: false } roster
            && roster.Unhealthy.FirstOrDefault(silo => silo.IsOutdated) is { Problem: { } refusal })
        {
            _saving = TryAsync(() => throw new NewerFormatException(refusal));
        }
    }

    /// <summary>A grain that moves does so because it cannot save. The ledger then lags, which does no harm.</summary>
    public Task SaveOnLeavingAsync(CancellationToken cancellation) => relocation.IsUnderWay
        ? Task.CompletedTask
        : TryAsync(() => journal.ExclusivelyAsync(journal.SaveIfChangedAsync).WaitAsync(cancellation));

    /// <summary>The next step need not wait for a tick or a report.</summary>
    private async Task ThenGoOnAsync(Task step)
    {
        await step.ConfigureAwait(ConfigureAwaitOptions.ForceYielding | ConfigureAwaitOptions.ContinueOnCapturedContext);
        StartWhatIsDue();
    }

    /// <summary>Ends a sweep whose points are all audited. What has been lost since then is handed out again.</summary>
    private async Task CompleteAsync()
    {
        if (Running is not { IsConcluded: true } sweep)
        {
            return;
        }

        // A failure that could not be stored would only repeat itself, so it is not made up for unasked.
        bool HasFailed(RunId run) => sweep.Find(run.Point) is { } point && point.HasFailed(point.Ledger[run.Replica]);
        StoredRun[] stored = [.. (await audit.FindUnreadAsync(sweep)).Where(run => !HasFailed(run.Id))];
        if (stored.FirstOrDefault(run => run.NewerFormat is not null) is { NewerFormat: { } refusal })
        {
            throw new NewerFormatException(refusal);
        }

        await IfStillRunningAsync(sweep, async () =>
        {
            sweep.Correct(stored);
            if (sweep.IsConcluded)
            {
                await journal.SaveAsync(sweep.Plan with { State = SweepState.Completed, Ended = DateTimeOffset.UtcNow });
            }
        });
    }

    /// <summary>A command may have changed the plan while checkpoints were being read.</summary>
    private Task IfStillRunningAsync(SweepProgress sweep, Func<Task> change) =>
        journal.ExclusivelyAsync(() => Running == sweep ? change() : Task.CompletedTask);

    /// <summary>Runs a step. After an outage the upkeep comes back to it. Any other failure pauses the sweep, with the reason.</summary>
    private async Task TryAsync(Func<Task> step)
    {
        try
        {
            try
            {
                await step();
            }
            catch (Exception error) when (WhyToPause(error) is { } reason)
            {
                await PauseAsync(reason);
            }
        }
        catch (Exception error)
        {
            // Many points fail together in an outage, and one inquiry serves them all.
            await (_holdUp.IsCompleted ? _holdUp = HoldUpAsync(error) : _holdUp);
        }
    }

    /// <summary>Null where waiting helps. A cluster may get a newer or a larger silo, but an embedded sweep's command must end.</summary>
    private string? WhyToPause(Exception error) => error switch
    {
        NewerFormatException => options.Embedded ? error.Message : null,
        OutOfMemoryException => options.Embedded ? ErrorText.OutOfMemory : null,
        _ when Outage.Explains(error) => null,
        _ => $"The coordinator stopped on {ErrorText.Unexpected(error)} Resume the sweep to try again.",
    };

    /// <summary>The status says why the sweep stands still, and the coordinator moves to another silo if that helps.</summary>
    private async Task HoldUpAsync(Exception error)
    {
        if (journal.Problem is null)
        {
            LogHeldUp(journal.Name, error.Message);
            _backoff = new();
        }

        journal.Problem = error.Message;
        await relocation.TryEscapeAsync(error);
        await Task.Delay(_backoff.Next());
    }

    private Task PauseAsync(string reason) => journal.ExclusivelyAsync(async () =>
    {
        if (Running is { } sweep)
        {
            await journal.SaveAsync(sweep.Plan with { State = SweepState.Paused });
            journal.Problem = reason;
        }
    });

    [LoggerMessage(LogLevel.Warning, "The coordinator of '{Sweep}' is held up, and will try again. {Problem}")]
    private partial void LogHeldUp(string sweep, string problem);
}
