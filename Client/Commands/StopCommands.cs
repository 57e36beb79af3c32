using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Commands;

/// <summary>A command that stops a sweep, and says what has become of it.</summary>
internal abstract class StopCommand(string name, string description, Func<ISweepGrain, Task> stop)
    : SweepCommand(name, description, $"{name} paper")
{
    public override async Task<int> ExecuteAsync(Invocation invocation)
    {
        await using StoredSweep sweep = await StoredSweep.OpenAsync(Sweep, StoreAccess.Manage, invocation);
        await sweep.StatusAsync();
        await sweep.CallAsync(stop);
        return await sweep.FindAsync() is { } status
            ? AnswerWith(status, invocation)
            : invocation.Answer(
                new JsonObject { ["name"] = Sweep, ["state"] = "deleted" }, $"Deleted {Sweep}. Its output folder stays.");
    }
}

internal sealed class PauseCommand()
    : StopCommand("pause", "Checkpoint and stop a sweep, to be resumed later.", sweep => sweep.PauseAsync());

internal sealed class CancelCommand()
    : StopCommand("cancel", "Stop a sweep for good, and keep its results so far.", sweep => sweep.CancelAsync());

internal sealed class DeleteCommand()
    : StopCommand("delete", "Stop a sweep and remove it from the store. Its output folder stays.", sweep => sweep.DeleteAsync());
