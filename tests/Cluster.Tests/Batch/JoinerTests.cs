using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Cluster.Tests.Batch;

public sealed class JoinerTests
{
    [SkippableFact]
    public async Task Joiners_StartedFirst_ComputeAndExitZeroWithTheBitsOfOneProcess()
    {
        await using var trial = new SharedTrial();
        ChildProcess[] joiners = [trial.Join(), trial.Join()];
        await Task.WhenAll(joiners.Select(joiner => joiner.WaitForTextAsync("Waiting for a sweep")));

        await Reference.AssertSameBitsAsync(await trial.Run().ExitAsync());

        Assert.All(await Task.WhenAll(joiners.Select(joiner => joiner.ExitAsync())), joiner => joiner.Expect(0));
        RunStatus[] runs = await (await trial.SweepAsync()).RunsAsync();
        Assert.Contains(runs, run => joiners.Any(joiner => joiner.Error.Contains($" as {run.Silo},")));
        Assert.DoesNotContain("PRIVATE KEY", File.ReadAllText(trial.Workspace.PathOf(".thermostat/share")));
    }

    [SkippableFact]
    public async Task Joiners_OneKilledAndOneFrozenUntilItsRunHasMovedOn_LeaveTheBitsOfOneProcess()
    {
        await using var trial = new SharedTrial();
        (ChildProcess primary, ChildProcess[] joiners) = await trial.StartTogetherAsync();
        (ChildProcess killed, ChildProcess frozen) = (joiners[0], joiners[1]);

        await Task.WhenAll(joiners.Select(trial.FreezeMidRunAsync));
        await killed.KillAsync();
        string name = await SharedTrial.NameOfAsync(frozen);
        await (await trial.SweepAsync()).UntilAsync("the loss of the frozen joiner", status => status.Active.All(run => run.Silo != name));
        frozen.Send(Signal.Thaw);

        await Reference.AssertSameBitsAsync(await primary.ExitAsync());
        (await frozen.ExitAsync()).Expect(0);
    }
}
