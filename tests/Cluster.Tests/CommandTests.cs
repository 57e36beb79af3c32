using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Cluster.Tests;

[Trait("Stage", "2")]
public sealed class CommandTests
{
    [SkippableFact]
    public async Task Sweep_DetachedAndExtended_HasTheBitsOfOneStartedAtItsFinalSize()
    {
        await using Trial trial = await Trial.PrepareAsync(silos: 1);
        Study full = Reference.Study;
        string[] small = [.. Reference.Run[..^6], "--replicas", "1", "--cycles", "10.5", "--samples", "70", "--detach"];
        (await trial.Workspace.RunAsync(small)).Expect(0);
        (await trial.Workspace.RunAsync("watch", Reference.Name)).Expect(0);
        Assert.Equal(new RunCounts(0, 0, Completed: 2, 0), (await trial.Sweep.StatusAsync()).Runs);

        ChildProcess extension = trial.Workspace.Start(
            "extend", Reference.Name, "--json",
            "--replicas", $"{full.Replicas}", "--cycles", $"{full.Cycles}", "--samples", $"{full.Samples}");

        await trial.AssertEndsAsEmbeddedAsync(extension);
    }
}
