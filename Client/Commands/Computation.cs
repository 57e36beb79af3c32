using System.CommandLine;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Progress;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Commands;

/// <summary>What run, resume and extend share: set a sweep going, follow it to its end and publish its results.</summary>
internal static class Computation
{
    private static readonly Option<bool> Detach = new("--detach") { Description = "On a cluster: submit the sweep and return" };

    public static Option[] Options =>
        [Publication.Out, TimeLimit.Option, HostOptions.Share, .. HostOptions.ForSharing, Detach, HostOptions.Dashboard];

    /// <param name="name">The sweep's.</param>
    /// <param name="invocation">The command.</param>
    /// <param name="setGoing">Starts or changes the sweep.</param>
    /// <param name="remark">Gives a last note on its results, or null.</param>
    public static async Task<int> RunAsync(
        string name, Invocation invocation, Func<StoredSweep, Task> setGoing, Func<ReducedSweep, string?>? remark = null)
    {
        bool detach = invocation.Parsed.GetValue(Detach);
        if (!detach)
        {
            Publication.CheckFolder(Publication.FolderOf(name, invocation));
        }
        else if (!invocation.OnCluster)
        {
            throw new InputException("--detach: needs --cluster, as an embedded sweep stops with its command. Try nohup.");
        }

        DateTimeOffset started = DateTimeOffset.UtcNow;
        using var limit = new TimeLimit(invocation);
        invocation = invocation with { Stop = limit.Stop };
        StoredSweep? sweep = null;
        bool isGoing = false;
        try
        {
            sweep = await StoredSweep.OpenAsync(name, StoreAccess.Compute, invocation);
            await SetGoingAsync(sweep, invocation, setGoing);
            isGoing = true;
            return detach
                ? invocation.Answer(
                    StatusDocument.Of(await sweep.StatusAsync()), $"Submitted. Follow it with: {invocation.Suggest("watch", name)}")
                : await FinishAsync(sweep, invocation, remark);
        }
        catch (OperationCanceledException) when (limit.Stop.IsCancellationRequested)
        {
            bool closed = await CloseInTimeAsync(sweep, limit);
            if (isGoing && sweep!.LastSeen is { State: SweepState.Completed } done)
            {
                // If the outputs have had a whole job to themselves, another would not suffice either.
                (limit.IsReached && done.Ended < started ? sweep.OutputsDue.Clear : (Action)sweep.OutputsDue.Set)();
                throw new CommandStoppedException(
                    ExitCode.Interrupted,
                    $"{limit.Reason} Every run is done and saved, but the outputs are not complete.\n{HowToResume(name, invocation)}");
            }

            string fate = !isGoing ? "Repeat the command to go on."
                : invocation.OnCluster ? $"The sweep goes on in the cluster.\nStop it with: {invocation.Suggest("pause", name)}"
                : !closed ? "The time did not suffice to stop in good order, so the work since the last checkpoints may be done again."
                : sweep is { LastSeen.Problem: null, HasUnsavedWork: false } ? "The work so far is saved."
                : "The store was failing, so the work since the last checkpoints may be done again.";
            throw new CommandStoppedException(
                ExitCode.Interrupted, $"{limit.Reason} {fate}{(isGoing ? $"\n{HowToResume(name, invocation)}" : "")}");
        }
        finally
        {
            await CloseInTimeAsync(sweep, limit);
            sweep?.OutputsDue.Release();
        }
    }

    /// <summary>Shows a sweep's progress until it is no longer running.</summary>
    /// <returns>Its status then; null if it was deleted.</returns>
    public static Task<SweepStatus?> FollowAsync(Func<Task<SweepStatus?>> poll, Invocation invocation)
    {
        Terminal terminal = invocation.Terminal;
        var follower = new ProgressFollower(
            poll, terminal.Screen, terminal.Error,
            terminal.WritesEvents ? (line, fields) => terminal.Tell("progress", line, fields) : null);
        return follower.FollowAsync(invocation.Stop);
    }

    public static CommandStoppedException Deleted(string sweep) => new(ExitCode.Interrupted, $"The sweep '{sweep}' was deleted.");

    /// <summary>A sweep may complete at any moment once it is going, so its outputs are marked as due first.</summary>
    /// <remarks>Programs that pipe in versions of one study each want the results of their own, so they take turns.</remarks>
    private static async Task SetGoingAsync(StoredSweep sweep, Invocation invocation, Func<StoredSweep, Task> setGoing)
    {
        bool wereDue = sweep.OutputsDue.IsSet && !sweep.OutputsDue.IsOwed;
        if (invocation.IsPiped)
        {
            await sweep.OutputsDue.SetAloneAsync(waits: () => invocation.Terminal.Warn(
                "Waiting for another command, which computes another version of this study. With two names, both would run."));
        }

        sweep.OutputsDue.Set();
        try
        {
            await setGoing(sweep);
        }
        catch (Exception refusal) when (refusal is InputException or SweepRefusedException && !wereDue)
        {
            sweep.OutputsDue.Clear();
            throw;
        }
    }

    private static async Task<ReducedSweep> FollowToItsEndAsync(StoredSweep sweep, Invocation invocation)
    {
        while (true)
        {
            if (await FollowAsync(sweep.KeepGoingAsync, invocation) is not { } status)
            {
                sweep.OutputsDue.Clear();
                throw Deleted(sweep.Name);
            }

            if (status.State == SweepState.Paused)
            {
                throw new CommandStoppedException(
                    status.Problem is null ? ExitCode.Interrupted : ExitCode.Failed,
                    $"{status.Problem ?? "Paused. The work so far is saved."}\n{HowToResume(sweep.Name, invocation)}");
            }

            if (await sweep.ReduceEndedAsync(status) is { } reduced)
            {
                return reduced;
            }
        }
    }

    private static async Task<int> FinishAsync(StoredSweep sweep, Invocation invocation, Func<ReducedSweep, string?>? remark)
    {
        ReducedSweep reduced = await FollowToItsEndAsync(sweep, invocation);
        await Publication.PublishAsync(sweep, reduced, invocation, measuredFirst: true);
        if (remark?.Invoke(reduced) is { } note)
        {
            invocation.Terminal.Tell("note", note);
        }

        SweepStatus status = reduced.Status;
        if (status.State == SweepState.Cancelled)
        {
            invocation.Terminal.Error.WriteLine("The sweep was cancelled; these are its results so far.");
            return ExitCode.Interrupted;
        }

        if (status.Runs.Failed > 0)
        {
            invocation.Terminal.Error.WriteLine(
                $"{status.Runs.Failed} of {status.Runs.Total} runs failed. See why with: {invocation.Suggest("status", sweep.Name)}");
        }

        return status.Runs.Failed > 0 ? ExitCode.Failed : ExitCode.Done;
    }

    /// <summary>Closing makes an embedded silo checkpoint. What is unfinished at the time limit is covered as after a kill.</summary>
    private static async Task<bool> CloseInTimeAsync(StoredSweep? sweep, TimeLimit limit)
    {
        Task closing = sweep?.CloseAsync() ?? Task.CompletedTask;
        await await Task.WhenAny(closing, limit.Expiry);
        return closing.IsCompleted;
    }

    private static string HowToResume(string name, Invocation invocation) =>
        $"Continue with: {invocation.Suggest("resume", name, [Publication.Out, .. HostOptions.ForSharing])}"
        + (invocation.Host.Share ? $" {HostOptions.Share.Name}" : "");
}
