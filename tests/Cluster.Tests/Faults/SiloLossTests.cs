using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Cluster.Tests.Faults;

public sealed class SiloLossTests
{
    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Sweep_OneSiloKilled_EndsWithTheEmbeddedBits(bool coordinators)
    {
        await using Trial trial = await Trial.PrepareAsync(silos: 2);
        ChildProcess client = await trial.RunAsync();
        string? coordinator = (await trial.Sweep.StatusAsync()).Coordinator;
        Node victim = trial.Cluster.Silos.Single(silo => (silo.Name == coordinator) == coordinators);

        await trial.KillMidRunAsync(victim);

        await trial.AssertEndsAsEmbeddedAsync(client, lost: victim);
        Assert.Equal(trial.Cluster.Silos.Single(silo => silo != victim).Name, (await trial.Sweep.StatusAsync()).Coordinator);
    }
}
