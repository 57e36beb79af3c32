using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Cluster.Tests.Faults;

[Trait("Stage", "2")]
public sealed class FrozenSiloTests
{
    /// <summary>The worst case: the silo wakes with a duplicate of the coordinator, and with runs that have moved on.</summary>
    [SkippableFact]
    public async Task Sweep_ASiloFrozenUntilDeclaredDeadAndThenContinued_EndsWithTheEmbeddedBits()
    {
        await using Trial trial = await Trial.PrepareAsync(silos: 2);
        ChildProcess client = await trial.RunAsync();
        string? coordinator = (await trial.Sweep.StatusAsync()).Coordinator;
        Node frozen = trial.Cluster.Silos.Single(silo => silo.Name == coordinator);

        await trial.FreezeMidRunAsync(frozen);
        await trial.Sweep.UntilAsync("a new coordinator", status => status.Coordinator != frozen.Name);
        frozen.Process.Send(Signal.Thaw);

        Assert.Contains("declared dead", (await frozen.Process.ExitAsync()).Expect(1).Error);
        await trial.AssertEndsAsEmbeddedAsync(client, lost: frozen);
    }
}
