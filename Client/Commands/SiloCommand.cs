using System.CommandLine;
using System.Text.Json.Nodes;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Commands;

internal sealed class SiloCommand : Subcommand
{
    public SiloCommand()
        : base("silo", "Run a node of a cluster until Ctrl-C or SIGTERM, which hands its runs over to the other nodes.",
            "silo --cluster UseDevelopmentStorage=true",
            "silo --cluster UseDevelopmentStorage=true --silo-port 11112 --gateway-port 30001 --threads 8") =>
        Array.ForEach(HostOptions.ForNode, Options.Add);

    public override IEnumerable<Option> HostOptionsThatApply => HostOptions.ForEveryCommand.Except([HostOptions.Data]);

    public override async Task<int> ExecuteAsync(Invocation invocation)
    {
        await SiloNode.RunAsync(invocation.Host, invocation.Stop);
        return invocation.Answer(new JsonObject { ["state"] = "stopped" }, "The silo has stopped.");
    }
}
