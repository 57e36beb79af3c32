using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Cluster.Tests.Faults;

public sealed class SiloLossTests
{
    [SkippableFact]
    public Task Sweep_WhoseCoordinatorsSiloIsKilled_EndsWithTheEmbeddedBits() => AssertSurvivesAKillAsync(coordinators: true);

    [SkippableFact, Trait("Stage", "2")]
    public Task Sweep_WhoseOtherSiloIsKilled_EndsWithTheEmbeddedBits() => AssertSurvivesAKillAsync(coordinators: false);

    private static async Task AssertSurvivesAKillAsync(bool coordinators)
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
