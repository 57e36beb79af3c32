using System.Diagnostics;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Commands;

internal sealed class WaitCommand() : SweepCommand(
    "wait", "Return when these sweeps have stopped, with the exit code 0 only if all are completed.", takesSeveral: true,
    "wait paper", "wait cold.toml warm.toml")
{
    /// <summary>A script may call this right after it has started the sweep's own command in the background.</summary>
    private static readonly TimeSpan StartingTime = TimeSpan.FromSeconds(10);

    /// <summary>Longer than another command needs to take a sweep over.</summary>
    private static readonly TimeSpan SecondLook = TimeSpan.FromSeconds(1);

    public override async Task<int> ExecuteAsync(Invocation invocation)
    {
        await RequireAllAsync(invocation);
        List<(string Name, SweepStatus? Status)> ends = [];
        foreach (string name in Sweeps)
        {
            ends.Add((name, await EndOfAsync(name, invocation)));
        }

        AnswerWith(ends, invocation);
        return ends.Any(end => HasFailed(end.Status)) ? ExitCode.Failed
            : ends.All(end => end.Status is { State: SweepState.Completed }) ? ExitCode.Done
            : ExitCode.Interrupted;
    }

    protected override string NextStep(string sweep, SweepStatus status, Invocation invocation) =>
        status.State == SweepState.Completed && !invocation.OnCluster ? "" : base.NextStep(sweep, status, invocation);

    private static bool HasFailed(SweepStatus? status) => status
        is { Runs.Failed: > 0 } or { MissingRuns: > 0 } or { State: SweepState.Paused, Interrupted: false, Problem: not null };

    /// <summary>A sweep that has stopped short is looked at again, through a silo that has not read its record before.</summary>
    private static async Task<SweepStatus?> EndOfAsync(string name, Invocation invocation)
    {
        while (true)
        {
            SweepStatus? end;
            await using (StoredSweep sweep = await StoredSweep.OpenAsync(name, StoreAccess.Look, invocation))
            {
                end = await Computation.FollowAsync(() => LookAsync(sweep), invocation);
            }

            if (end is { State: SweepState.Completed } || invocation.OnCluster)
            {
                return end;
            }

            await Task.Delay(SecondLook, invocation.Stop);
            await using StoredSweep again = await StoredSweep.OpenAsync(name, StoreAccess.Look, invocation);
            if (await LookAsync(again) is not { State: SweepState.Running } and var confirmed)
            {
                return confirmed;
            }
        }
    }

    /// <summary>A sweep counts as running for as long as a command owes its outputs.</summary>
    private static async Task<SweepStatus?> LookAsync(StoredSweep sweep)
    {
        bool wereOwed = sweep.OutputsDue.IsOwed;
        SweepStatus? status = await sweep.LookAsync();
        return status is not null && (wereOwed || sweep.OutputsDue.IsOwed) ? status with { State = SweepState.Running } : status;
    }

    /// <summary>Refuses a misspelt name before hours are spent on the others.</summary>
    private async Task RequireAllAsync(Invocation invocation)
    {
        var waiting = Stopwatch.StartNew();
        foreach (string name in Sweeps)
        {
            var due = new OutputsDue(name, invocation);
            while (!await invocation.IsStoredAsync(name) && (waiting.Elapsed < StartingTime || due.IsOwed))
            {
                await Task.Delay(SecondLook / 4, invocation.Stop);
            }

            if (!await invocation.IsStoredAsync(name))
            {
                await using StoredSweep sweep = await StoredSweep.OpenAsync(name, StoreAccess.Look, invocation);
                await sweep.StatusAsync();
            }
        }
    }
}
