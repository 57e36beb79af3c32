using System.Text.Json.Nodes;
using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Cluster.Tests.Batch;

/// <summary>What only shows between machines, with the default addresses.</summary>
[Trait("Stage", "2")]
public sealed class OtherMachineTests : IDisposable
{
    private const string NoNamespaces = "Network namespaces need Linux, root and iproute2.";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [SkippableFact]
    public async Task SharedSweep_IsJoinedAndWatchedFromAnotherMachine()
    {
        Network? network = await Network.TryMakeAsync(_workspace);
        Skip.If(network is null, NoNamespaces);
        ChildProcess primary = network.First.Start("run", "--share", "--threads", "1", "--temperatures", "20", "--cycles", "1e9");
        ChildProcess joiner = network.Second.Start("join", "--threads", "1");
        await primary.WaitForTextAsync("paper: running");
        ChildProcess watch = network.Second.Start("watch", "paper");
        await watch.WaitForTextAsync("paper: running");

        await primary.WaitUntilAsync("the joiner's run in the files", () => Task.FromResult(
            File.ReadAllText(_workspace.PathOf(".thermostat/progress")).Contains("\"node2:")));
        JsonNode status = (await network.Second.Start("status", "paper", "--json").ExitAsync()).Expect(0).Json;
        Assert.False(watch.HasExited);
        joiner.Send(Signal.User2);
        (await joiner.ExitAsync()).Expect(130);
        primary.Send(Signal.Terminate);

        Assert.Contains($"Sharing at {network.First.Address}:", (await primary.ExitAsync()).Expect(130).Error);
        Assert.Equal(("running", "node1"), ((string?)status["state"], (string?)status["coordinator"]));
        Assert.Equal(
            ["node1", "node2"],
            status["runs"]!.AsArray().Where(run => (string?)run!["state"] == "running")
                .Select(run => ((string)run!["silo"]!)[..5]).Order());
        Assert.Contains($"process {primary.Id} on node1", (await watch.ExitAsync()).Expect(0).Error);
    }

    [SkippableFact]
    public async Task SecondMachinesSilo_OnLoopbackLikeTheFirst_IsRefusedAndEvictsNobody()
    {
        Prerequisites.Require();
        Network? network = await Network.TryMakeAsync(_workspace);
        Skip.If(network is null, NoNamespaces);
        _workspace.Environment["AZURITE_ACCOUNTS"] = "test:dGVzdA==";
        _workspace.Environment["THERMOSTAT_CLUSTER"] = "AccountName=test;AccountKey=dGVzdA==;"
            + $"BlobEndpoint=http://{network.First.Address}:10000/test;TableEndpoint=http://{network.First.Address}:10002/test";
        await Azurite.LaunchAsync(network.First.StartProgram,
        [
            "--inMemoryPersistence", "--skipApiVersionCheck", "--disableTelemetry", "--silent",
            "--blobHost", network.First.Address, "--tableHost", network.First.Address,
        ]);
        ChildProcess first = network.First.Start("silo");
        await first.WaitForTextAsync("is ready");

        ChildProcess second = network.Second.Start("silo");
        await Wait.UntilAsync("one silo to end", () => first.HasExited || second.HasExited);

        Assert.False(first.HasExited, first.ToString());
        string refusal = (await second.ExitAsync()).Expect(2).Error;
        Assert.Contains("runs on node1 at 127.0.0.1:11111", refusal);
        Assert.Contains("--listen", refusal);
    }
}
