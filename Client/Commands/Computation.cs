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

    public static async Task<int> RunAsync(string name, Invocation invocation, Func<StoredSweep, Task> setGoing)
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
            await setGoing(sweep);
            isGoing = true;
            return detach
                ? invocation.Answer(
                    StatusDocument.Of(await sweep.StatusAsync()), $"Submitted. Follow it with: {invocation.Suggest("watch", name)}")
                : await FinishAsync(sweep, invocation);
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
        }
    }

    /// <summary>Shows a sweep's progress until it is no longer running.</summary>
    public static async Task<SweepStatus> FollowAsync(StoredSweep sweep, Invocation invocation)
    {
        Terminal terminal = invocation.Terminal;
        var follower = new ProgressFollower(
            sweep.FindAsync, terminal.Screen, terminal.Error,
            terminal.WritesEvents ? (line, fields) => terminal.Tell("progress", line, fields) : null);
        return await follower.FollowAsync(invocation.Stop)
            ?? throw new CommandStoppedException(ExitCode.Interrupted, $"The sweep '{sweep.Name}' was deleted.");
    }

    private static async Task<int> FinishAsync(StoredSweep sweep, Invocation invocation)
    {
        SweepStatus status = await FollowAsync(sweep, invocation);
        if (status.State == SweepState.Paused)
        {
            throw new CommandStoppedException(
                status.Problem is null ? ExitCode.Interrupted : ExitCode.Failed,
                $"{status.Problem ?? "Paused. The work so far is saved."}\n{HowToResume(sweep.Name, invocation)}");
        }

        status = await Publication.PublishAsync(sweep, status, invocation, measuredFirst: true);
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
