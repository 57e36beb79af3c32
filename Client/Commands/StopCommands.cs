using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Commands;

/// <summary>A command that stops a sweep, and says what has become of it.</summary>
internal abstract class StopCommand(string name, string description, Func<StoredSweep, Task> stop)
    : SweepCommand(name, description, $"{name} paper")
{
    public override async Task<int> ExecuteAsync(Invocation invocation)
    {
        await using StoredSweep sweep = await StoredSweep.OpenAsync(Sweep, StoreAccess.Manage, invocation);
        await stop(sweep);
        return await sweep.FindAsync() is { } status
            ? AnswerWith(status, invocation)
            : invocation.Answer(
                new JsonObject { ["name"] = Sweep, ["state"] = "deleted" }, $"Deleted {Sweep}. Its output folder stays.");
    }

    protected static async Task CallExistingAsync(StoredSweep sweep, Func<ISweepGrain, Task> call)
    {
        await sweep.StatusAsync();
        await sweep.CallAsync(call);
    }
}

internal sealed class PauseCommand() : StopCommand(
    "pause", "Checkpoint and stop a sweep, to be resumed later.", sweep => CallExistingAsync(sweep, grain => grain.PauseAsync()));

internal sealed class CancelCommand() : StopCommand(
    "cancel", "Stop a sweep for good, and keep its results so far.", sweep => CallExistingAsync(sweep, grain => grain.CancelAsync()));

internal sealed class DeleteCommand()
    : StopCommand("delete", "Stop a sweep and remove it from the store. Its output folder stays.", sweep => sweep.DeleteAsync());
