using System.Diagnostics;
using Microsoft.Extensions.Logging;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Grains.Sweeps;

// What moves a sweep on with no client attached. Each step follows from the present state alone, so it may be missed or repeated.
internal sealed partial class SweepGrain : IRunSource, IRemindable
{
    /// <summary>How soon a sweep comes back when no silo that knew of it is left.</summary>
    public static readonly TimeSpan ReminderPeriod = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan UpkeepPeriod = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SavePeriod = TimeSpan.FromSeconds(2);

    /// <summary>How long a new coordinator waits for all silos to say what they hold, before it hands out runs anyway.</summary>
    private static readonly TimeSpan RollCall = TimeSpan.FromSeconds(5);

    private Task _saving = Task.CompletedTask;
    private Task _testing = Task.CompletedTask;
    private long _loadedAt;
    private bool _recalling;

    /// <summary>Why the coordinator's own last write or reduction failed.</summary>
    private string? _problem;

    /// <summary>Whether the store may have been away. One that crashed may come back without its last writes.</summary>
    private bool _doubtsStore;

    private bool HasHeardFromAll => workers.Live.All(_roster.Knows);

    /// <summary>Azure's tables blur some characters of a grain's key, so the reminder's name tells sweeps apart as well.</summary>
    private string ReminderName => StorageKey.Of(Name);

    public Task<Assignment> ExchangeAsync(SiloReport report)
    {
        if (_sweep is not { } sweep || sweep.Plan.Id != report.Sweep)
        {
            return Answer(Directive.Discard, []);
        }

        bool isLatest = _roster.Accept(report);
        Array.ForEach(report.Runs, sweep.Enter);
        _doubtsStore |= report.Runs.Any(run => run.Problem is not null);
        if (!IsRunning)
        {
            return Answer(sweep.Plan.Deleting ? Directive.Discard : Directive.Stop, []);
        }

        StartWhatIsDue(sweep);
        if (!isLatest || (Stopwatch.GetElapsedTime(_loadedAt) < RollCall && !HasHeardFromAll))
        {
            return Answer(Directive.Continue, []);
        }

        (RunId[] granted, bool giveBack) = _roster.Allot(report.Silo, sweep.Unfinished);
        return Answer(giveBack ? Directive.GiveOneBack : Directive.Continue, [.. granted.Select(sweep.OrderFor)]);

        Task<Assignment> Answer(Directive directive, RunOrder[] orders) =>
            Task.FromResult(new Assignment(directive, orders, _roster.Period));
    }

    /// <summary>For a running sweep, to have been activated is all that a reminder is for.</summary>
    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        if (IsRunning || _gate.CurrentCount == 0)
        {
            return;
        }

        await ExclusivelyAsync(async () =>
        {
            if (_sweep is { Plan.Deleting: true })
            {
                await EraseAsync(_sweep);
            }

            if (await this.GetReminder(reminderName) is { } reminder)
            {
                await this.UnregisterReminder(reminder);
            }
        });
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await TryAsync(() => ExclusivelyAsync(SaveProgressAsync).WaitAsync(cancellationToken));
        _sweep = null;

        // A process that ends exports its metrics once more, and that export should still hold the counts.
        if (reason.ReasonCode != DeactivationReasonCode.ShuttingDown)
        {
            telemetry.Sweeps.TryRemove(Name, out _);
        }
    }

    private Task SetReminderAsync() =>
        options.Embedded ? Task.CompletedTask : this.RegisterOrUpdateReminder(ReminderName, ReminderPeriod, ReminderPeriod);

    private void BeginUpkeep()
    {
        _loadedAt = Stopwatch.GetTimestamp();
        _doubtsStore = IsRunning;
        this.RegisterGrainTimer(KeepUpAsync, new GrainTimerCreationOptions(TimeSpan.Zero, UpkeepPeriod) { Interleave = true });
    }

    private Task KeepUpAsync()
    {
        _roster.Forget(workers.HasLeft);
        if (_sweep is { } sweep && (IsRunning || _recalling))
        {
            workers.Invite(sweep.Plan.Id, _roster.IsSilent);
            telemetry.Sweeps[Name] = sweep.Status(_roster).Runs;
            StartWhatIsDue(sweep);
        }

        return Task.CompletedTask;
    }

    private void StartWhatIsDue(SweepProgress sweep)
    {
        if (!IsRunning)
        {
            return;
        }

        if (_testing.IsCompleted && sweep.NextToTest is not null)
        {
            _testing = TryAsync(TestTargetsAsync);
        }

        if (_saving.IsCompleted && (sweep.IsFinished || Stopwatch.GetElapsedTime(_savedAt) > SavePeriod))
        {
            _saving = TryAsync(() => ExclusivelyAsync(SaveProgressAsync));
        }
    }

    private async Task SaveProgressAsync()
    {
        if (_sweep is not { } sweep)
        {
            return;
        }

        if (IsRunning && sweep.IsFinished && _doubtsStore)
        {
            await AuditAsync(sweep);
            _doubtsStore = false;
        }

        if (IsRunning && sweep.IsFinished)
        {
            await SaveAsync(sweep.Plan with { State = SweepState.Completed, Ended = DateTimeOffset.UtcNow });
        }
        else if (sweep.Revision != _savedRevision)
        {
            await SaveAsync(sweep.Plan);
        }
    }

    private async Task TestTargetsAsync()
    {
        while (IsRunning && _sweep is { NextToTest: { } point } sweep)
        {
            PointReduction reduction = await new RunArchive(store, sweep.Plan).ReduceAsync(point.Point);
            await ExclusivelyAsync(async () =>
            {
                if (_sweep != sweep)
                {
                    return;
                }

                // The write fails if another activation has taken over, whose replicas may be others.
                await SaveAsync(sweep.Plan);
                Conclude(sweep, point, reduction);
                await (sweep.IsFinished ? SaveProgressAsync() : Task.CompletedTask);
            });
            workers.Invite(sweep.Plan.Id, _roster.IsIdle);
        }
    }

    private static void Conclude(SweepProgress sweep, PointProgress point, PointReduction reduction)
    {
        foreach (StoredRun run in reduction.Runs)
        {
            sweep.Correct(run.Id, run.Mark);
        }

        if (point.AwaitsTest)
        {
            // A run beyond this length shows that the test has failed before, and that the note of it was lost in a crash.
            bool testedBefore = reduction.Runs.Any(run => run.Mark.Length > point.Check);
            bool met = !testedBefore && reduction.Averages is { } averages
                && Precision.Meets(averages, sweep.Plan.Study.TargetError!.Value);
            sweep.Conclude(point, met);
        }
    }

    /// <summary>Runs a step of the upkeep. If it fails, the status says why, and the upkeep comes back to it.</summary>
    private async Task TryAsync(Func<Task> step)
    {
        try
        {
            await step();
        }
        catch (Exception error)
        {
            if (_problem is null)
            {
                LogHeldUp(Name, error.Message);
            }

            (_problem, _doubtsStore) = (error.Message, true);
            await Task.Delay(UpkeepPeriod);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The coordinator of '{Sweep}' is held up, and will try again. {Problem}")]
    private partial void LogHeldUp(string sweep, string problem);
}
