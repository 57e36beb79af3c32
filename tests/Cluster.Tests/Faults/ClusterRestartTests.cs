using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Cluster.Tests.Faults;

[Trait("Stage", "2")]
public sealed class ClusterRestartTests
{
    [SkippableFact]
    public async Task Sweep_AllSilosKilledAndRestarted_GoesOnWithNoClientToTheEmbeddedBits()
    {
        await using Trial trial = await Trial.PrepareAsync(silos: 2);
        Node[] old = [.. trial.Cluster.Silos];
        await (await trial.RunAsync()).KillAsync();
        await trial.FreezeMidRunAsync(old[0]);
        await Task.WhenAll(old.Select(silo => silo.Process.KillAsync()));

        await trial.AddSilosAsync(2);

        // Only the store is watched: a call would wake the coordinator, which must come back by itself.
        await Wait.UntilAsync("every run's last checkpoint", async () =>
        {
            await Task.Delay(500);
            return (await trial.CheckpointsAsync()).Count(run => run.Done == 1) == 4;
        });
        await trial.AssertEndsAsEmbeddedAsync(trial.Workspace.Start(Reference.Run), lost: old);
    }
}
