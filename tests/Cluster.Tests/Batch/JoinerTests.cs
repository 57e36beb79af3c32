using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Harness;
using OrleansThermostat.Silo;
using OrleansThermostat.Silo.Cluster;
using OrleansThermostat.Silo.Sharing;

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
        Assert.All(joiners, joiner => Assert.DoesNotContain("another kind", joiner.Error));
        RunStatus[] runs = await (await trial.SweepAsync()).RunsAsync();
        Assert.Contains(runs, run => joiners.Any(joiner => joiner.Error.Contains($" as {run.Silo},")));
        Assert.DoesNotContain("PRIVATE KEY", File.ReadAllText(trial.Workspace.PathOf(".thermostat/share")));
    }

    /// <summary>Choosing whom to probe costs each silo that probes all others seconds, at every change of a large cluster.</summary>
    [Theory]
    [InlineData(true, 250, int.MaxValue)]
    [InlineData(false, 1, 1)]
    public void OnlyThePrimary_ProbesEveryone(bool isPrimary, int fewest, int most)
    {
        using var claims = new PortClaims();
        var own = NodeEndpoints.ForSharing(new HostSettings { Listen = "127.0.0.1" }, IPAddress.Loopback, claims);
        IPEndPoint primary = isPrimary ? own.SiloEndpoint : new(IPAddress.Loopback, 1);
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new());
        builder.UseOrleans(silo => SharedCluster.Configure(silo, "test", own, primary, Invitation.TlsFor(Invitation.NewSecret())));

        using IHost unstarted = builder.Build();

        Assert.InRange(unstarted.Services.GetRequiredService<IOptions<ClusterMembershipOptions>>().Value.NumProbedSilos, fewest, most);
    }

    [SkippableFact, Trait("Stage", "2")]
    public async Task Joiner_WithAnotherKindOfProcessor_SaysWhatThatMeans()
    {
        await using var trial = new SharedTrial();
        trial.Workspace.Environment["DOTNET_EnableHWIntrinsic"] = "0";
        ChildProcess joiner = trial.Join();
        await joiner.WaitForTextAsync("Waiting for a sweep");
        trial.Workspace.Environment.Remove("DOTNET_EnableHWIntrinsic");

        trial.Run();
        await SharedTrial.NameOfAsync(joiner);

        Assert.Matches("no vector hardware.* their bits will depend on which of the two computed what", joiner.Error);
    }

    [SkippableFact, Trait("Stage", "2")]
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
