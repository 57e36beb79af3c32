using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Tests;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Cluster.Tests;

[Trait("Stage", "2")]
public sealed class SchedulingTests
{
    [SkippableFact]
    public async Task Sweep_OnTwoSilosWithItsClientKilled_UsesBothAndEndsWithTheEmbeddedBits()
    {
        await using Trial trial = await Trial.PrepareAsync(silos: 2);

        await (await trial.RunAsync()).KillAsync();

        Assert.Equal(SweepState.Running, (await trial.Sweep.StatusAsync()).State);
        await trial.Sweep.CompletionAsync();
        Assert.Equal(
            trial.Cluster.Silos.Select(silo => silo.Name).Order(),
            (await trial.Sweep.RunsAsync()).Select(run => run.Silo).Distinct().Order());
        await trial.AssertEndsAsEmbeddedAsync(trial.Workspace.Start(Reference.Run));
    }

    [SkippableFact]
    public async Task Silos_StartedTogetherOnOnePort_DoNotShareIt()
    {
        Prerequisites.Require();
        await using var cluster = new LocalCluster();
        await cluster.Azurite.StartAsync();
        string[] command = ["silo", "--silo-port", $"{Azurite.FreePort()}", "--gateway-port", "0"];

        ChildProcess[] silos = [cluster.Workspace.Start(command), cluster.Workspace.Start(command)];

        await Wait.UntilAsync("both to start or end", () => silos.All(silo => silo.HasExited || silo.Error.Contains("is ready")));
        Assert.Contains("is in use", (await Assert.Single(silos, silo => silo.HasExited).ExitAsync()).Expect(2).Error);
    }

    /// <summary>
    /// The runs never end and never checkpoint by themselves, so each step happens mid-run, and only a hand-over saves work.
    /// </summary>
    [SkippableFact]
    public async Task Silos_JoiningAndTerminated_TakeAndHandOverRunsThatAreUnderWay()
    {
        await using Trial trial = await Trial.PrepareAsync(silos: 1);
        Node first = trial.Cluster.Silos[0];
        var endless = new Study { Name = "a/b #1?", Temperatures = [20], Replicas = 2, Cycles = 1e9, CheckpointSeconds = 1e9 };
        SweepHandle sweep = await (await trial.Cluster.ConnectAsync()).StartAsync(endless);
        await sweep.ComputingAsync();

        Node second = (await trial.AddSilosAsync(1))[0];
        SweepStatus shared = await sweep.UntilAsync("a run on each silo", status => status.Active.Count(run => run.Length > 0) == 2);
        first.Process.Send(Signal.Terminate);
        (await first.Process.ExitAsync()).Expect(0);

        RunStatus handedOver = shared.Active.Single(run => run.Silo == first.Name);
        Assert.True((await sweep.RunsAsync())[handedOver.Replica].Length >= handedOver.Length);
        Assert.Equal(2, shared.Threads);
        await sweep.CallAsync(grain => grain.PauseAsync());
        await sweep.ResumeAsync();
        await sweep.UntilAsync("work on the second silo alone", status => status.Active is [{ } run] && run.Silo == second.Name);

        await sweep.CallAsync(grain => grain.DeleteAsync());

        Assert.Contains("catalogue", Assert.Single(await trial.Container.GetBlobsAsync().ToListAsync()).Name);
    }
}
