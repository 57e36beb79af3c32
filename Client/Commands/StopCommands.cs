using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Commands;

/// <summary>A command that stops sweeps, and says what has become of them.</summary>
internal abstract class StopCommand(string name, string description)
    : SweepCommand(name, description, takesSeveral: true, $"{name} paper", $"{name} cold.toml warm.toml")
{
    public override async Task<int> ExecuteAsync(Invocation invocation)
    {
        await using SweepConnection connection = await invocation.ConnectAsync(StoreAccess.Manage);
        StoredSweep[] sweeps = [.. Sweeps.Select(sweep => new StoredSweep(sweep, connection, invocation))];

        // One misspelt name leaves all sweeps as they are.
        foreach (StoredSweep sweep in sweeps)
        {
            await RequireAsync(sweep);
        }

        await Task.WhenAll(sweeps.Select(StopAsync));
        SweepStatus?[] statuses = await Task.WhenAll(sweeps.Select(sweep => sweep.FindAsync()));
        return AnswerWith([.. Sweeps.Zip(statuses)], invocation);
    }

    protected virtual Task RequireAsync(StoredSweep sweep) => sweep.StatusAsync();

    protected abstract Task StopAsync(StoredSweep sweep);
}

internal sealed class PauseCommand() : StopCommand("pause", "Checkpoint and stop sweeps, to be resumed later.")
{
    protected override Task StopAsync(StoredSweep sweep) => sweep.CallAsync(grain => grain.PauseAsync());
}

internal sealed class CancelCommand() : StopCommand("cancel", "Stop sweeps for good, and keep their results so far.")
{
    protected override Task StopAsync(StoredSweep sweep) => sweep.CallAsync(grain => grain.CancelAsync());
}

internal sealed class DeleteCommand() : StopCommand("delete", "Stop sweeps and remove them from the store. Their output folders stay.")
{
    protected override Task RequireAsync(StoredSweep sweep) => sweep.RequireAnyTraceAsync();

    protected override Task StopAsync(StoredSweep sweep) => sweep.DeleteAsync();
}
