using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Tests;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Cluster.Tests.Faults;

[Trait("Stage", "2")]
public sealed class BlobAccessTests
{
    [SkippableFact]
    public async Task Sweep_WhoseCoordinatorsSiloLosesTheBlobsButNotTheTables_NamesItAndEndsOnAHealthyOne()
    {
        await using Trial trial = await Trial.PrepareAsync(silos: 0, connect: false);
        Azurite azurite = trial.Cluster.Azurite;
        using var proxy = new LoopbackProxy(azurite.Ports.Blob);
        proxy.Open();
        string throughProxy = azurite.ConnectionString.Replace($":{azurite.Ports.Blob}/", $":{proxy.Port}/");
        Node cutOff = (await trial.Cluster.AddSilosAsync(1, "--threads", "1", "--cluster", throughProxy))[0];
        await trial.ConnectAsync();
        ChildProcess client = await trial.RunAsync();
        await trial.FreezeMidRunAsync(cutOff);

        proxy.Cut();
        cutOff.Process.Send(Signal.Thaw);
        Node healthy = (await trial.AddSilosAsync(1))[0];

        SweepStatus relieved = await trial.Sweep.UntilAsync("the healthy silo's work", status =>
            status.Coordinator == healthy.Name && status.Active.Any(run => run.Silo == healthy.Name) && status.UnhealthySilos.Length > 0);
        Assert.Equal([cutOff.Name], relieved.UnhealthySilos);
        Assert.StartsWith($"The silo {cutOff.Name} cannot work on the sweep. The storage does not answer", relieved.Problem);
        await trial.AssertEndsAsEmbeddedAsync(client);

        // The catalogue was on that silo too. Then a sweep that has given up on it takes it back.
        SweepHandle endless = await (await trial.Cluster.ConnectAsync()).StartAsync(
            Reference.Study with { Name = "endless", Methods = ["thermometer"], Replicas = 8, Cycles = 1e9 });
        await cutOff.Process.WaitForTextAsync("of 'endless' stopped without a new checkpoint");
        proxy.Open();
        await endless.UntilAsync("both silos' work", status => status is { Problem: null, Active.Length: 2 });
    }
}
