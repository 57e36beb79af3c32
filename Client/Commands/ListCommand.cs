using System.Text.Json.Nodes;
using OrleansThermostat.Client.Progress;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Commands;

internal sealed class ListCommand() : Subcommand("list", "List the stored sweeps.", "list", "list --data /scratch/sweeps --json")
{
    public override async Task<int> ExecuteAsync(Invocation invocation)
    {
        await using SweepConnection connection = await invocation.ConnectAsync(StoreAccess.Look);
        List<SweepStatus> sweeps = [];
        string[] names = await connection.ListAsync(invocation.Stop);
        foreach (string name in names)
        {
            try
            {
                if (await connection.StatusAsync(name, points: 0, invocation.Stop) is { } status)
                {
                    SweepStatus shown = new OutputsDue(name, invocation).Show(status);
                    sweeps.Add(shown);
                    if (shown.Problem != status.Problem && !invocation.WantsJson)
                    {
                        invocation.Terminal.Warn($"{name}: {shown.Problem}");
                    }
                }
                else
                {
                    invocation.Terminal.Warn($"{name}: its record is gone. Clear the rest with: {invocation.Suggest("delete", name)}");
                }
            }
            catch (Exception unreadable) when (unreadable is SweepRefusedException or HostFailedException)
            {
                // One sweep that is damaged, or from a newer release, must not hide the others. If the whole store fails, so does this.
                await connection.ListAsync(invocation.Stop);
                invocation.Terminal.Warn($"{name}: {unreadable.Message}");
            }
        }

        if (invocation.WantsJson || sweeps.Count == 0)
        {
            return invocation.Answer(
                new JsonArray([.. sweeps.Select(StatusDocument.Of)]),
                names.Length == 0 ? "There are no sweeps. Start one with: thermostat run" : "There is no sweep that can be read.");
        }

        StatusTables.PrintSweeps(invocation.Terminal.Tables, sweeps);
        return ExitCode.Done;
    }
}
