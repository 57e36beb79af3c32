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

    [SkippableFact]
    public async Task RunningSweep_GivenAnEditedStudy_HasTheBitsOfThatStudy()
    {
        await using Trial trial = await Trial.PrepareAsync(silos: 1);

        // The study begins with one replica of another system, which takes far longer.
        string[] stiff = [.. Reference.Run, "--set", "system.fermions=24", "--detach"];
        stiff[Array.IndexOf(stiff, "--replicas") + 1] = "1";
        (await trial.Workspace.RunAsync(stiff)).Expect(0);
        await trial.Sweep.UntilAsync("a run under way", status => status.Runs.Running > 0);
        ChildProcess waiting = trial.Workspace.Start("wait", Reference.Name);

        await trial.AssertEndsAsEmbeddedAsync(trial.Workspace.Start(Reference.Run));

        (await waiting.ExitAsync()).Expect(0);
    }
}
