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

    public static Option[] Options => [Publication.Out, Detach, HostOptions.Dashboard];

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

        await using StoredSweep sweep = await StoredSweep.OpenAsync(name, StoreAccess.Compute, invocation);
        await setGoing(sweep);
        try
        {
            return detach
                ? invocation.Answer(
                    StatusDocument.Of(await sweep.StatusAsync()), $"Submitted. Follow it with: {invocation.Suggest("watch", name)}")
                : await FinishAsync(sweep, invocation);
        }
        catch (OperationCanceledException) when (invocation.Stop.IsCancellationRequested)
        {
            await sweep.CloseAsync();
            string fate = invocation.OnCluster ? $"The sweep goes on in the cluster.\nStop it with: {invocation.Suggest("pause", name)}"
                : sweep.LastSeen?.Problem is null ? "The work so far is saved."
                : "The store was failing, so the work since the last checkpoints may be done again.";
            throw new CommandStoppedException(ExitCode.Interrupted, $"Interrupted. {fate}\n{HowToResume(name, invocation)}");
        }
    }

    /// <summary>Shows a sweep's progress until it is no longer running.</summary>
    public static async Task<SweepStatus> FollowAsync(StoredSweep sweep, Invocation invocation) =>
        await new ProgressFollower(sweep.FindAsync, invocation.Terminal.Screen, invocation.Terminal.Error)
            .FollowAsync(invocation.Stop)
        ?? throw new CommandStoppedException(ExitCode.Interrupted, $"The sweep '{sweep.Name}' was deleted.");

    private static async Task<int> FinishAsync(StoredSweep sweep, Invocation invocation)
    {
        SweepStatus status = await FollowAsync(sweep, invocation);
        if (status.State == SweepState.Paused)
        {
            throw new CommandStoppedException(
                status.Problem is null ? ExitCode.Interrupted : ExitCode.Failed,
                $"{status.Problem ?? "Paused. The work so far is saved."}\n{HowToResume(sweep.Name, invocation)}");
        }

        await Publication.PublishAsync(sweep, status, invocation);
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

    private static string HowToResume(string name, Invocation invocation) =>
        $"Continue with: {invocation.Suggest("resume", name, Publication.Out)}";
}
