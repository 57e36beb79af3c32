using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Cluster.Tests.Faults;

[Trait("Stage", "2")]
public sealed class StorageOutageTests
{
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(20);

    [SkippableFact]
    public async Task Sweep_StorageStoppedFor20Seconds_WaitsAndSaysWhyAndEndsWithTheEmbeddedBits()
    {
        await using Trial trial = await Trial.PrepareAsync(silos: 1, ownStorage: true);
        ChildProcess client = await trial.RunAsync();
        Node silo = trial.Cluster.Silos[0];
        await trial.FreezeMidRunAsync(silo);

        await trial.Cluster.Azurite.StopAsync();
        Task outage = Task.Delay(Outage);
        silo.Process.Send(Signal.Thaw);
        SweepStatus stalled = await trial.Sweep.UntilAsync("a halt", status => status is { Problem: not null, Active: [] });
        await client.WaitForTextAsync("The storage does not answer");
        await outage;
        await trial.Cluster.Azurite.StartAsync();

        Assert.Equal((SweepState.Running, 0), (stalled.State, stalled.Runs.Failed));
        await trial.AssertEndsAsEmbeddedAsync(client);
    }
}
