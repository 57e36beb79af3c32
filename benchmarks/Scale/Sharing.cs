using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Tests;
using OrleansThermostat.Harness;
using OrleansThermostat.Silo;
using OrleansThermostat.Silo.Cluster;
using OrleansThermostat.Silo.Embedded;
using OrleansThermostat.Silo.Hosting;
using OrleansThermostat.Silo.Sharing;

namespace OrleansThermostat.Scale;

/// <summary>A primary and its joiners, as processes on loopback.</summary>
internal static class Sharing
{
    private const int CheckpointBytes = 500_000;

    private static readonly string[] OneThread = ["--listen", "127.0.0.1", "--threads", "1"];
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    /// <summary>Whole commands, on a sweep of two minutes for two threads.</summary>
    public static async Task MeasureSpeedAsync()
    {
        using var workspace = new Workspace();
        string study = workspace.Write("study.toml", SizedStudy.Text(seconds: 240, replicas: 48));

        var clock = Stopwatch.StartNew();
        Outcome alone = (await workspace.Start("run", study, "--json", "--threads", "2", "--data", "alone").ExitAsync(Hour)).Expect(0);
        double aloneSeconds = clock.Elapsed.TotalSeconds;
        clock.Restart();
        ChildProcess[] pair = [workspace.Start(["run", study, "--json", "--share", .. OneThread]), workspace.Start(["join", .. OneThread])];
        Outcome[] shared = await Task.WhenAll(pair.Select(async process => (await process.ExitAsync(Hour)).Expect(0)));
        double sharedSeconds = clock.Elapsed.TotalSeconds;

        SizedStudy.RequireSameBits(alone.Output, shared[0].Output);
        Console.WriteLine(
            $"One process of two threads: {aloneSeconds:F1} s. A primary and a joiner of one each: {sharedSeconds:F1} s, "
            + $"{sharedSeconds / aloneSeconds - 1:+0.0 %;-0.0 %}, with the same bits.");
    }

    /// <summary>A joiner in this process writes checkpoints as fast as a primary, which computes one run meanwhile, takes them.</summary>
    public static async Task MeasureCheckpointsAsync()
    {
        const int InFlight = 32;
        using var workspace = new Workspace();
        ChildProcess primary = workspace.Start(["run", "--share", "--temperatures", "20", "--method", "thermometer", "--replicas", "1",
            "--cycles", "1e9", .. OneThread]);
        await primary.WaitForTextAsync("1 running");
        var settings = new HostSettings { Data = workspace.PathOf(".thermostat"), Threads = 1 };
        using var claims = new PortClaims();
        IHost joiner = await new JoinerSilo(settings, Invitation.In(new StoreFolder(settings.Data))!, _ => { })
            .StartAsync(IPAddress.Loopback, claims, default);
        RecordStore store = joiner.Services.GetRequiredService<RecordStore>();
        byte[] checkpoint = RandomNumberGenerator.GetBytes(CheckpointBytes);
        RecordStore.Slot<byte[]>[] slots =
            [.. Enumerable.Range(0, InFlight).Select(run => store.Open<byte[]>("runs/load", $"{run}", "A run"))];

        await RateAsync(TimeSpan.FromSeconds(5));
        double rate = await RateAsync(TimeSpan.FromSeconds(20));

        await HostRecipe.StopAsync(joiner, TimeSpan.FromSeconds(10));
        Console.WriteLine(
            $"{rate:F0} checkpoints of {CheckpointBytes / 1000} KB a second, {rate * CheckpointBytes / 1e6:F0} MB/s: "
            + $"{30 * rate:F0} threads that checkpoint every 30 s, or {30 * rate / 64:F0} nodes of 64.");

        async Task<double> RateAsync(TimeSpan time)
        {
            var clock = Stopwatch.StartNew();
            int[] counts = await Task.WhenAll(slots.Select(async slot =>
            {
                int count = 0;
                for (; clock.Elapsed < time; count++)
                {
                    await slot.WriteAsync(checkpoint);
                }

                return count;
            }));
            return counts.Sum() / clock.Elapsed.TotalSeconds;
        }
    }

    /// <summary>A joiner is frozen until the primary has given it up, and must work again when it wakes.</summary>
    public static async Task CheckRejoiningAsync()
    {
        using var workspace = new Workspace();
        ChildProcess primary = workspace.Start(["run", "--share", "--cycles", "1e9", "--samples", "1000000000", .. OneThread]);
        ChildProcess joiner = workspace.Start(["join", .. OneThread]);
        await primary.WaitForTextAsync("2 running");
        await using SweepConnection terminal = await SweepConnection.OpenAsync(
            new HostSettings { Data = workspace.PathOf(".thermostat") }, StoreAccess.Look, "scale", _ => { }, default);
        var sweep = new SweepHandle(terminal, "paper");
        string?[] before = [.. (await sweep.StatusAsync()).Active.Select(run => run.Silo)];

        var clock = Stopwatch.StartNew();
        joiner.Send(Signal.Freeze);
        await sweep.UntilAsync("the joiner's loss", status => status.Threads == 1);
        Console.WriteLine($"Given up after {clock.Elapsed.TotalSeconds:F1} s.");
        clock.Restart();
        joiner.Send(Signal.Thaw);
        await sweep.UntilAsync("a run on its new silo", status => status.Active.Any(run => !before.Contains(run.Silo)));
        Console.WriteLine($"Computing again {clock.Elapsed.TotalSeconds:F1} s after it woke.");
    }

    /// <summary>Jobs of a primary and two joiners, which checkpoint only at their time limit, until the sweep is done.</summary>
    public static async Task CheckChainAsync()
    {
        const int LimitSeconds = 30;
        using var workspace = new Workspace();
        string study = workspace.Write("study.toml", SizedStudy.Text(seconds: 60, replicas: 4) + "run.checkpoint_seconds = 1e6\n");
        for (int job = 1; ; job++)
        {
            ChildProcess[] joiners = [workspace.Start(["join", .. OneThread]), workspace.Start(["join", .. OneThread])];
            var clock = Stopwatch.StartNew();
            Outcome primary =
                await workspace.RunAsync(["run", study, "--json", "--share", "--time-limit", $"{LimitSeconds}s", .. OneThread]);
            double seconds = clock.Elapsed.TotalSeconds;
            Outcome[] left = await Task.WhenAll(joiners.Select(async joiner => (await joiner.ExitAsync()).Expect(0)));
            Console.WriteLine(
                $"Job {job}: exit {primary.ExitCode} after {seconds:F1} s of {LimitSeconds}, "
                + $"with {left.Count(joiner => joiner.Error.Contains("Joined"))} joiners.");
            if (primary.ExitCode == 0 && job > 1)
            {
                SizedStudy.RequireSameBits(await SizedStudy.AloneAsync(workspace, study), primary.Output);
                Console.WriteLine("The same bits as one process.");
                return;
            }

            if (!primary.Expect(130).Error.Contains("The work so far is saved") || seconds > LimitSeconds)
            {
                throw new InvalidOperationException($"The job has not ended in good order within its limit.\n{primary.Error}");
            }
        }
    }
}
