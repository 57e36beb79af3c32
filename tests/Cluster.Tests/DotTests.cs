using System.Diagnostics;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Tests;
using OrleansThermostat.Harness;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Silo.Cluster;

namespace OrleansThermostat.Cluster.Tests;

[Trait("Stage", "2")]
public sealed class DotTests
{
    private const double SecondsPerRun = 2;

    // With few walks, both methods take about as long.
    private const string Dot = """
        method = ["collapse", "correlated"]
        units = "electronic"
        temperatures = 1.5
        replicas = 1
        system = { dimensions = 2, species = [2, 1], permittivity = 25 }
        walk.every = 8
        run.checkpoint_seconds = 0.1
        """;

    [SkippableFact]
    public async Task Dot_WhoseSiloIsKilled_ResumedAndExtended_HasTheBitsOfOneEmbeddedRun()
    {
        Prerequisites.Require();
        await using var cluster = new LocalCluster();
        using var embedded = new Workspace();
        string file = embedded.Write("dot.toml", Dot);
        long samples = SamplesForThisMachine();
        string[] finalSize = ["--samples", $"{samples + 333}", "--json"];
        await cluster.Azurite.StartAsync();
        Node first = (await cluster.AddSilosAsync(1, "--threads", "2"))[0];
        var sweep = new SweepHandle(await cluster.ConnectAsync(), "dot");

        ChildProcess client = cluster.Workspace.Start("run", file, "--samples", $"{samples}", "--detach");
        await sweep.UntilAsync("a tenth of each run", status => status.Points.All(point => point.Progress > 0.1));
        BlobContainerClient container = new AzureCluster(cluster.Settings).Container;
        await Wait.UntilAsync(
            "a checkpoint of each run",
            async () => await container.GetBlobsAsync(BlobTraits.None, BlobStates.None, "runs/", default).CountAsync() == 2);
        await first.Process.KillAsync();
        await client.ExitAsync();
        Node second = (await cluster.AddSilosAsync(1, "--threads", "2"))[0];
        (await cluster.Workspace.RunAsync("resume", "dot")).Expect(0);
        RunStatus[] resumed = await sweep.RunsAsync();
        Outcome extended = await cluster.Workspace.RunAsync(["extend", "dot", .. finalSize]);
        Outcome straight = await embedded.RunAsync(["run", file, .. finalSize]);

        // Neither run had finished before the kill.
        Assert.All(resumed, run => Assert.Equal(second.Name, run.Silo));
        Assert.Equal(straight.Expect(0).Json["points"]!.ToJsonString(), extended.Expect(0).Json["points"]!.ToJsonString());
    }

    /// <summary>Enough to strike mid-run. It goes by the fastest of many short stretches, which other load cannot make look slow.</summary>
    private static long SamplesForThisMachine()
    {
        const int Stretch = 10;
        var alike = new Study { Dimensions = [2], Species = [[2, 1]], Coulombs = [1], Temperatures = [4] };
        var simulation = new Simulation(alike.SettingsOf(alike.Points()[0], 0));
        double fastest = double.PositiveInfinity;
        for (var total = Stopwatch.StartNew(); total.Elapsed.TotalSeconds < 1;)
        {
            long started = Stopwatch.GetTimestamp();
            simulation.AdvanceTo(simulation.Length + Stretch);
            fastest = Math.Min(fastest, Stopwatch.GetElapsedTime(started).TotalSeconds);
        }

        return (long)Math.Max(200, SecondsPerRun * Stretch / fastest);
    }
}
