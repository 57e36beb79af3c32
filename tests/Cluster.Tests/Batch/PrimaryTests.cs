using System.Text.Json.Nodes;
using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Tests;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Cluster.Tests.Batch;

[Trait("Stage", "2")]
public sealed class PrimaryTests
{
    [SkippableFact]
    public async Task Primary_KilledAndResumed_EndsItsJoinersAndGivesTheBitsOfOneProcess()
    {
        await using var trial = new SharedTrial();
        (ChildProcess primary, ChildProcess[] joiners) = await trial.StartTogetherAsync();
        SweepHandle sweep = await trial.SweepAsync();
        string[] names = await Task.WhenAll(joiners.Select(SharedTrial.NameOfAsync));
        await Wait.UntilAsync("a joiner's checkpoint", async () =>
            (await sweep.RunsAsync()).Any(run => names.Contains(run.Silo) && run.Length / Reference.Study.LengthOf(run.Point) > 0.4));

        await primary.KillAsync();

        foreach (ChildProcess joiner in joiners)
        {
            Assert.Contains("has died", (await joiner.ExitAsync()).Expect(1).Error);
        }

        Assert.True((await sweep.StatusAsync()).Interrupted);
        Assert.Contains(await sweep.RunsAsync(), run => run.Length > 0);
        ChildProcess next = trial.Join();
        await next.WaitForTextAsync("Waiting for a sweep");
        await Reference.AssertSameBitsAsync(await trial.Resume().ExitAsync());
        (await next.ExitAsync()).Expect(0);
    }

    /// <summary>With no checkpoint due for days, all that is stored was stored at the end.</summary>
    [SkippableFact]
    public async Task Primary_WarnedByTheScheduler_SavesItsJoinersRunToo()
    {
        await using var trial = new SharedTrial();
        ChildProcess primary = trial.Workspace.Start(
            "run", "--share", "--listen", "127.0.0.1", "--threads", "1", "--name", Reference.Name, "--temperatures", "20",
            "--method", "thermometer", "--replicas", "2", "--cycles", "1e9", "--set", "run.checkpoint_seconds=1e6");
        ChildProcess joiner = trial.Join();
        await primary.WaitForTextAsync("trial: running");
        SweepHandle sweep = await trial.SweepAsync();
        SweepStatus seen = await sweep.UntilAsync("two runs", status => status.Active.Count(run => run.Length > 0) == 2);

        primary.Send(OperatingSystem.IsLinux() ? Signal.User1 : Signal.User2);

        Assert.Contains("thermostat resume trial --listen 127.0.0.1 --share", (await primary.ExitAsync()).Expect(130).Error);
        (await joiner.ExitAsync()).Expect(0);
        JsonArray stored = (await trial.Workspace.RunAsync("status", Reference.Name, "--json")).Json["runs"]!.AsArray();
        Assert.All(seen.Active, run => Assert.InRange((double)stored[run.Replica]!["length"]!, run.Length, 1e9));
    }
}
