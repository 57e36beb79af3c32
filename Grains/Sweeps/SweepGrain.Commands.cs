using System.Diagnostics;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Sweeps;

// The user's commands. Each stores a new plan, which the upkeep then carries out.
internal sealed partial class SweepGrain
{
    private static readonly TimeSpan QuietPollPeriod = TimeSpan.FromMilliseconds(20);

    private ICatalogueEditor Catalogue => GrainFactory.GetGrain<ICatalogueEditor>(0);

    public async Task<Study> StartAsync(Study study)
    {
        using Activity? span = StartSpan("start");
        await ExclusivelyAsync(async () =>
        {
            if (_sweep is { Plan.Deleting: true })
            {
                await EraseAsync(_sweep);
            }

            if (_sweep is null)
            {
                await RunAsync(new SweepPlan
                {
                    Id = new SweepId(Name, $"runs/{StorageKey.Unique(Name)}"),
                    Study = StudyRules.Checked(Name, study),
                    State = SweepState.Running,
                    Attempt = 1,
                    Created = DateTimeOffset.UtcNow,
                });
            }
        });
        return Existing.Plan.Study;
    }

    public Task ResumeAsync(bool retryFailed, double? checkpointSeconds = null) => ContinueAsync("resume", retryFailed, study =>
        checkpointSeconds is not { } seconds || seconds == study.CheckpointSeconds
            ? study
            : StudyRules.Checked(Name, study with { CheckpointSeconds = seconds }));

    public Task ExtendAsync(Study grown) => ContinueAsync("extend", retryFailed: false, study => StudyRules.Extended(Name, study, grown));

    public Task PauseAsync() => StopAsync("pause", SweepState.Paused);

    public Task CancelAsync() => StopAsync("cancel", SweepState.Cancelled);

    public async Task DeleteAsync()
    {
        using Activity? span = StartSpan("delete");
        await ExclusivelyAsync(() => _sweep is null ? Catalogue.SetListedAsync(Name, false) : EraseAsync(_sweep));
    }

    private async Task ContinueAsync(string command, bool retryFailed, Func<Study, Study> revise)
    {
        using Activity? span = StartSpan(command);
        await ExclusivelyAsync(async () =>
        {
            SweepProgress sweep = Existing;
            if (sweep.Plan.State == SweepState.Cancelled)
            {
                throw new SweepRefusedException(
                    $"The sweep '{Name}' was cancelled for good. Report its results, delete it, or run the study under another name.");
            }

            SweepPlan plan = sweep.Plan with { Study = revise(sweep.Plan.Study) };
            if (options.Embedded && !IsRunning)
            {
                await AuditAsync(sweep);
            }

            if (retryFailed && sweep.Status(_roster).Runs.Failed > 0)
            {
                plan = plan with { Attempt = plan.Attempt + 1 };
            }

            if (plan.State == SweepState.Completed && new SweepProgress(sweep.ToRecord(plan)).IsFinished)
            {
                await Catalogue.SetListedAsync(Name, true);
                await (plan == sweep.Plan ? Task.CompletedTask : SaveAsync(plan));
            }
            else if (plan != sweep.Plan || !IsRunning)
            {
                await RunAsync(plan);
            }
        });
    }

    private async Task RunAsync(SweepPlan plan)
    {
        await Catalogue.SetListedAsync(Name, true);
        await SetReminderAsync();
        await SaveAsync(plan with { State = SweepState.Running, Ended = null, TraceParent = Activity.Current?.Id });
        _told = true;
        workers.Invite(plan.Id, _ => true);
    }

    /// <summary>Checks that the store still holds what the ledger counts on.</summary>
    private async Task AuditAsync(SweepProgress sweep)
    {
        (SweepPoint, RunId)[] started =
        [
            .. from point in sweep.Points
               from stretch in point.Ledger.Stretches(sweep.Plan.Study.Replicas)
               where stretch.Mark != default
               from replica in Enumerable.Range(stretch.First, stretch.Count)
               select (point.Point, new RunId(point.Key, replica)),
        ];
        foreach (StoredRun run in await new RunArchive(store, sweep.Plan).ReadAsync(started))
        {
            sweep.Correct(run.Id, run.Mark);
        }
    }

    private async Task StopAsync(string command, SweepState state)
    {
        using Activity? span = StartSpan(command);
        await ExclusivelyAsync(async () =>
        {
            SweepPlan plan = Existing.Plan;
            if (plan.State is SweepState.Running or SweepState.Paused && plan.State != state)
            {
                await SaveAsync(plan with { State = state, Ended = state == SweepState.Cancelled ? DateTimeOffset.UtcNow : null });
            }

            await RecallRunsAsync(Existing.Plan);
            await SaveProgressAsync();
        });
    }

    /// <summary>The record goes last, so that a deletion that was interrupted is found and can be finished.</summary>
    private async Task EraseAsync(SweepProgress sweep)
    {
        SweepPlan plan = sweep.Plan with { State = SweepState.Cancelled, Deleting = true };
        try
        {
            await SetReminderAsync();
            await SaveAsync(plan);
        }
        catch (StoreFailedException) when (options.Embedded)
        {
            // Deleting is the remedy for a full disk, so it must work on one.
            Follow(plan);
        }

        await RecallRunsAsync(plan);
        await store.EraseAsync(plan.Id.Folder);
        await Slot.ClearAsync();
        (_sweep, _roster, _problem) = (null, new(), null);
        telemetry.Sweeps.TryRemove(Name, out _);
        await Catalogue.SetListedAsync(Name, false);
    }

    /// <summary>Returns when every live silo has said that it holds none of the sweep's runs.</summary>
    private async Task RecallRunsAsync(SweepPlan plan)
    {
        _recalling = true;
        try
        {
            workers.Invite(plan.Id, _ => true);
            while (_roster.HoldsRuns || !HasHeardFromAll)
            {
                if (!plan.Deleting && _roster.Problem is { } problem)
                {
                    throw new StoreFailedException($"The sweep '{Name}' has stopped, but some runs still wait to checkpoint. {problem}");
                }

                await Task.Delay(QuietPollPeriod);
            }
        }
        finally
        {
            _recalling = false;
        }
    }
}
