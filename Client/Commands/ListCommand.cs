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
        foreach (string name in (await connection.ListAsync(invocation.Stop)).Order(StringComparer.Ordinal))
        {
            try
            {
                if (await connection.CallAsync(name, sweep => sweep.GetStatusAsync(), invocation.Stop) is { } status)
                {
                    sweeps.Add(status);
                }
            }
            catch (SweepRefusedException unreadable)
            {
                // One sweep from a newer release must not hide the others.
                invocation.Terminal.Warn($"{name}: {unreadable.Message}");
            }
        }

        if (invocation.WantsJson || sweeps.Count == 0)
        {
            return invocation.Answer(
                new JsonArray([.. sweeps.Select(StatusDocument.Of)]), "There are no sweeps. Start one with: thermostat run");
        }

        StatusTables.PrintSweeps(invocation.Terminal.Tables, sweeps);
        return ExitCode.Done;
    }
}
