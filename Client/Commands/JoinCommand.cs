using System.CommandLine;
using System.Text.Json.Nodes;
using OrleansThermostat.Silo.Sharing;

namespace OrleansThermostat.Client.Commands;

internal sealed class JoinCommand : Subcommand
{
    public JoinCommand()
        : base("join", "Work on the sweep that `run --share` shares in a store, or wait for one that is starting, until it ends.",
            "join",
            "join --data /scratch/sweeps --threads 16 --time-limit 4h") =>
        Array.ForEach([TimeLimit.Option, .. HostOptions.ForSharing], Options.Add);

    public override IEnumerable<Option> HostOptionsThatApply => [HostOptions.Threads, HostOptions.Data];

    public override async Task<int> ExecuteAsync(Invocation invocation)
    {
        using var limit = new TimeLimit(invocation);
        try
        {
            await await Task.WhenAny(new Joiner(invocation.Host, invocation.Terminal.Warn).RunAsync(limit.Stop), limit.Expiry);
            limit.Stop.ThrowIfCancellationRequested();
            return invocation.Answer(new JsonObject { ["state"] = "ended" }, "The sharing has ended.");
        }
        catch (OperationCanceledException) when (limit.Stop.IsCancellationRequested)
        {
            throw new CommandStoppedException(
                ExitCode.Interrupted, $"{limit.Reason} This process has left, and the sweep goes on without it while its primary runs.");
        }
    }
}
