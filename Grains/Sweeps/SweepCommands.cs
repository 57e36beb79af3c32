using System.Diagnostics;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>The user's commands. Each is run exclusively and stores a new plan, which the upkeep then carries out.</summary>
internal sealed class SweepCommands(
    SweepJournal journal, RunDispatcher dispatcher, CheckpointAudit audit, SweepEraser eraser, SweepReminder reminder, IGrainFactory grains)
{
    private string Name => journal.Name;

    public async Task StartAsync(Study study)
    {
        await eraser.FinishInterruptedAsync();
        if (journal.Found is null)
        {
            Study sound = StudyRules.Checked(Name, study);
            await RunAsync(new SweepPlan
            {
                Id = new SweepId(Name, RunFolders.New(Name)),
                Study = sound,
                Points = await PointPlanner.PlanAsync(sound),
                State = SweepState.Running,
                Attempt = 1,
                Created = DateTimeOffset.UtcNow,
            });
        }
    }

    public Task ResumeAsync(bool retryFailed, double? checkpointSeconds) => ContinueAsync(retryFailed, study =>
        checkpointSeconds is not { } seconds || seconds == study.CheckpointSeconds
            ? study
            : StudyRules.Checked(Name, study with { CheckpointSeconds = seconds }));

    public Task ExtendAsync(Study grown) => ContinueAsync(retryFailed: false, study => StudyGrowth.Extended(Name, study, grown));

    public Task ReviseAsync(Study edited) => ContinueAsync(retryFailed: false, study =>
    {
        StudyRules.Require(
            (study.Units, study.Mass) == (edited.Units, edited.Mass), $"The sweep '{Name}' cannot change its units or its mass.");
        Study revised = StudyRules.Checked(Name, StudyGrowth.Revised(study, edited));
        StudyGrowth.RequireSamePoints(Name, study, revised);
        return revised;
    });

    /// <summary>Pauses or cancels, and returns when the runs have checkpointed.</summary>
    public async Task StopAsync(SweepState state)
    {
        SweepPlan plan = journal.Existing.Plan;
        if (plan.State is SweepState.Running or SweepState.Paused && plan.State != state)
        {
            await journal.SaveAsync(plan with { State = state, Ended = state == SweepState.Cancelled ? DateTimeOffset.UtcNow : null });
        }

        await dispatcher.RecallAsync();
        await journal.SaveIfChangedAsync();
    }

    /// <summary>The record goes on saying that the sweep runs, which is how an interrupted one is told from a paused one.</summary>
    public async Task InterruptAsync()
    {
        if (journal.IsRunning)
        {
            journal.WasToldToRun = false;
            await dispatcher.RecallAsync();
            await journal.SaveIfChangedAsync();
        }
    }

    private async Task ContinueAsync(bool retryFailed, Func<Study, Study> revise)
    {
        SweepProgress sweep = journal.Existing;
        if (sweep.Plan.State == SweepState.Cancelled)
        {
            throw new SweepRefusedException(
                $"The sweep '{Name}' was cancelled for good. Report its results, delete it, or run the study under another name.");
        }

        SweepPlan plan = sweep.Plan with { Study = revise(sweep.Plan.Study) };
        if (!ReferenceEquals(plan.Study, sweep.Plan.Study))
        {
            plan = plan with { Points = await PointPlanner.ReplanAsync(plan.Study, sweep.Plan) };
        }

        // A sweep that runs audits each point when that is finished, so a large one need not wait for all of them now.
        bool LeavesNothing() => plan.State == SweepState.Completed && (plan == sweep.Plan ? sweep : new(sweep.ToRecord(plan))).IsFinished;
        if (!journal.IsRunning)
        {
            bool auditsAll = retryFailed || CheckpointAudit.IsQuick(sweep) || LeavesNothing();
            await audit.ReconcileAsync(sweep, sweep.Points.Where(point => auditsAll || point.Stored.Runs.Failed > 0), retryFailed);
        }

        if (retryFailed && sweep.Points.Any(point => point.Stored.Runs.Failed > 0))
        {
            plan = plan with { Attempt = plan.Attempt + 1 };
        }

        if (LeavesNothing())
        {
            await (plan == sweep.Plan ? Task.CompletedTask : journal.SaveAsync(plan));
        }
        else if (plan != sweep.Plan || !journal.IsRunning)
        {
            await RunAsync(plan);
        }
    }

    private async Task RunAsync(SweepPlan plan)
    {
        await grains.GetGrain<ICatalogueEditor>(0).SetListedAsync(Name, true);
        await reminder.SetAsync();
        await journal.SaveAsync(plan with { State = SweepState.Running, Ended = null, TraceParent = Activity.Current?.Id });
        journal.WasToldToRun = true;
        dispatcher.InviteAll();
    }
}
