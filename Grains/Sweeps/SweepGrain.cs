using System.Diagnostics;
using Orleans.Concurrency;
using Orleans.Placement;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>The coordinator of one sweep as Orleans sees it. It passes each call to the part whose job that is.</summary>
/// <remarks>
/// The grain is reentrant, so that statuses and silos are served from memory while a write or a reduction is under way.
/// Whatever writes goes through <see cref="SweepJournal.ExclusivelyAsync"/>. Random placement follows the hint of a relocation.
/// </remarks>
[GrainType("sweep"), Reentrant, RandomPlacement, SaysFormat]
internal sealed class SweepGrain(
    SweepJournal journal, SweepCommands commands, SweepEraser eraser, SweepQueries queries, RunDispatcher dispatcher, SweepUpkeep upkeep,
    SweepReminder reminder, GrainRelocation relocation)
    : Grain, ISweepGrain, IEmbeddedSweep, IRunSource, ICallsInProgress, IRemindable, IIncomingGrainCallFilter
{
    /// <summary>How soon a sweep comes back when no silo that knew of it is left.</summary>
    public static readonly TimeSpan ReminderPeriod = TimeSpan.FromSeconds(5);

    private readonly HashSet<Guid> _calls = [];

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        this.RegisterGrainTimer(upkeep.TickAsync, new GrainTimerCreationOptions(TimeSpan.Zero, SweepUpkeep.Period) { Interleave = true });
        return Task.CompletedTask;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await upkeep.SaveOnLeavingAsync(cancellationToken);

        // A process that ends exports its metrics once more, and that export should still hold the counts.
        journal.Close(keepMetrics: reason.ReasonCode == DeactivationReasonCode.ShuttingDown);
    }

    /// <summary>Loads the record before any call. At activation, a failure would reach the caller as a rejection.</summary>
    public async Task Invoke(IIncomingGrainCallContext context)
    {
        Guid call = RequestContext.Get(ICallsInProgress.CallKey) as Guid? ?? Guid.Empty;
        Type? contract = context.InterfaceMethod.DeclaringType;
        bool needsRecord = contract == typeof(ISweepGrain) || contract == typeof(IRunSource) || contract == typeof(IRemindable);
        _calls.Add(call);
        try
        {
            await relocation.GuardAsync(async () =>
            {
                await (needsRecord ? journal.LoadAsync() : Task.CompletedTask);
                if (call != Guid.Empty && contract == typeof(ISweepGrain) && journal.Progress is { Plan.Study: var study })
                {
                    ReleaseGuard.RequireClient(study, RequestContext.Get(ReleaseGuard.FormatKey) as int? ?? ReleaseGuard.Unsaid);
                }

                await context.Invoke();
            });
        }
        finally
        {
            _calls.Remove(call);
        }
    }

    public Task<bool> IsServingAsync(Guid call) => Task.FromResult(_calls.Contains(call));

    public Task<SweepStatus?> GetStatusAsync() => queries.StatusAsync(page: null);

    public Task<SweepStatus?> GetStatusPageAsync(int skip, int take) => queries.StatusAsync(new StatusPage(skip, take));

    public Task<RunStatus[]> GetRunsAsync(int skip, int take) => queries.RunsAsync(skip, take);

    public async Task<PointResult> ReduceAsync(SweepPoint point)
    {
        using Activity? span = StartSpan("reduce");
        return await queries.ReduceAsync(point);
    }

    public async Task<Study> StartAsync(Study study)
    {
        await CommandAsync("start", () => commands.StartAsync(study));
        return journal.Existing.Plan.Study;
    }

    public Task ResumeAsync(bool retryFailed, double? checkpointSeconds = null) =>
        CommandAsync("resume", () => commands.ResumeAsync(retryFailed, checkpointSeconds));

    public Task ExtendAsync(Study grown) => CommandAsync("extend", () => commands.ExtendAsync(grown));

    public Task ReviseAsync(Study edited) => CommandAsync("revise", () => commands.ReviseAsync(edited));

    public Task PauseAsync() => CommandAsync("pause", () => commands.StopAsync(SweepState.Paused));

    public Task CancelAsync() => CommandAsync("cancel", () => commands.StopAsync(SweepState.Cancelled));

    public Task DeleteAsync() => CommandAsync("delete", eraser.EraseAsync);

    public Task InterruptAsync() => CommandAsync("interrupt", commands.InterruptAsync);

    public Task<Assignment> ExchangeAsync(SiloReport report)
    {
        Assignment assignment = dispatcher.Exchange(report);
        upkeep.StartWhatIsDue();
        return Task.FromResult(assignment);
    }

    /// <summary>For a running sweep, to have been activated is all that a reminder is for.</summary>
    public Task ReceiveReminder(string reminderName, TickStatus status) => journal.IsRunning || journal.IsBusy || journal.IsDamaged
        ? Task.CompletedTask
        : journal.ExclusivelyAsync(async () =>
        {
            await eraser.FinishInterruptedAsync();
            await reminder.RemoveAsync(reminderName);
        });

    private async Task CommandAsync(string name, Func<Task> command)
    {
        using Activity? span = StartSpan(name);
        await journal.ExclusivelyAsync(command);
    }

    private Activity? StartSpan(string name) => Telemetry.Source
        .StartActivity($"sweep {name}", ActivityKind.Server, RequestContext.Get(ICallsInProgress.TraceKey) as string)
        ?.SetTag("sweep", journal.Name);
}
