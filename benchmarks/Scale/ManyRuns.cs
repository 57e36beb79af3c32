using System.Diagnostics;
using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Tests;
using OrleansThermostat.Harness;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Scale;

/// <summary>Whether a run's cost, the memory and the time for a status stay flat as a sweep grows tenfold.</summary>
internal static class ManyRuns
{
    private const string Name = "many";
    private const string Headers =
        "|   Runs | Command, s | Per run, ms | Peak memory, MB | Slowest status call, ms | Slowest `status` process, s |";

    public static async Task MeasureAsync(bool onCluster)
    {
        Console.WriteLine(Headers);
        Figures small = await MeasureAsync(1_000, onCluster);
        Figures large = await MeasureAsync(10_000, onCluster);
        Console.WriteLine($"Ratios: time per run {large.PerRun / small.PerRun:F2}, memory {large.Megabytes / small.Megabytes:F2}");
    }

    public static Task MeasureToTheEndAsync()
    {
        Console.WriteLine(Headers);
        return MeasureAsync(100_000, onCluster: false);
    }

    /// <summary>The largest sweeps, with the most points and with the fewest. Each is stopped after a few seconds.</summary>
    public static async Task MeasureMillionAsync()
    {
        Console.WriteLine("| Points | Replicas | First run stored, s | Slowest status call, ms | `status` process, s | Stop, s | MB |");
        foreach (int points in new[] { 100_000, 4 })
        {
            using var workspace = new Workspace();
            string file = workspace.Write($"{Name}.toml", ManyPoints.StudyOf(points, replicas: 1_000_000 / points));
            var clock = Stopwatch.StartNew();
            ChildProcess run = workspace.Start("run", file);
            Task<Usage> usage = Usage.OfAsync(run);
            await run.WaitUntilAsync("a checkpoint", () => Task.FromResult(Directory.Exists(workspace.PathOf(".thermostat/runs"))));
            double started = clock.Elapsed.TotalSeconds, slowest = 0;

            HostSettings settings = new() { Data = workspace.PathOf(".thermostat") };
            await using (SweepConnection watcher = await SweepConnection.OpenAsync(settings, StoreAccess.Look, "scale", _ => { }, default))
            {
                for (int call = 0; call < 40; call++, await Task.Delay(200))
                {
                    clock.Restart();
                    await watcher.StatusAsync(Name, points: 200, default);
                    slowest = Math.Max(slowest, clock.Elapsed.TotalMilliseconds);
                }
            }

            clock.Restart();
            (await workspace.RunAsync("status", Name)).Expect(0);
            double asked = clock.Elapsed.TotalSeconds;
            clock.Restart();
            run.Send(Signal.Interrupt);
            (await run.ExitAsync()).Expect(130);
            Console.WriteLine($"| {points,6} | {1_000_000 / points,8} | {started,19:F1} | {slowest,23:F0} | {asked,19:F2} "
                + $"| {clock.Elapsed.TotalSeconds,7:F1} | {(await usage).PeakMegabytes:F0} |");
        }

        using var beyond = new Workspace();
        ChildProcess refused = beyond.Start("run", beyond.Write("beyond.toml", ManyPoints.StudyOf(points: 100_000, replicas: 11)));
        Console.WriteLine($"Refused after {(await Usage.OfAsync(refused)).Seconds:F1} s: {(await refused.ExitAsync()).Expect(2).Error}");
    }

    private static async Task<Figures> MeasureAsync(int runs, bool onCluster)
    {
        await using var cluster = new LocalCluster(ownStorage: true);
        Workspace workspace = cluster.Workspace;
        HostSettings settings = onCluster ? cluster.Settings : new() { Data = workspace.PathOf(".thermostat") };
        if (onCluster)
        {
            await cluster.Azurite.StartAsync();
            await cluster.AddSilosAsync(1);
        }
        else
        {
            workspace.Environment.Clear();
        }

        await using SweepConnection watcher = await SweepConnection.OpenAsync(settings, StoreAccess.Look, "scale", _ => { }, default);
        var sweep = new SweepHandle(watcher, Name);
        long started = Stopwatch.GetTimestamp();
        ChildProcess client =
            workspace.Start("run", "--name", Name, "--method", "thermometer", "--replicas", $"{runs / 4}", "--cycles", "5");
        Task<Usage> usage = Usage.OfAsync(onCluster ? cluster.Silos[0].Process : client, until: client);
        await sweep.UntilAsync("the start", _ => true);
        Task<TimeSpan> calls = SlowestAsync(client, TimeSpan.FromSeconds(0.2), sweep.StatusAsync);
        Task<TimeSpan> processes =
            SlowestAsync(client, TimeSpan.FromSeconds(10), async () => (await workspace.RunAsync("status", Name)).Expect(0));
        (await client.ExitAsync(TimeSpan.FromHours(1))).Expect(0);
        TimeSpan whole = Stopwatch.GetElapsedTime(started);

        SweepStatus end = await sweep.StatusAsync();
        var figures = new Figures((end.Ended!.Value - end.Created).TotalMilliseconds / end.Runs.Completed, (await usage).PeakMegabytes);
        Console.WriteLine(
            $"| {end.Runs.Completed,6} | {whole.TotalSeconds,10:F1} | {figures.PerRun,11:F2} | {figures.Megabytes,15:F0} "
            + $"| {(await calls).TotalMilliseconds,23:F0} | {(await processes).TotalSeconds,27:F2} |");
        return figures;
    }

    /// <summary>Leaves out a call during which the client ended: an embedded watcher then starts a silo of its own.</summary>
    private static async Task<TimeSpan> SlowestAsync(ChildProcess client, TimeSpan pause, Func<Task> call)
    {
        TimeSpan slowest = TimeSpan.Zero;
        while (true)
        {
            long started = Stopwatch.GetTimestamp();
            await call();
            TimeSpan taken = Stopwatch.GetElapsedTime(started);
            await Task.Delay(TimeSpan.FromSeconds(0.2));
            if (client.HasExited)
            {
                return slowest;
            }

            slowest = taken > slowest ? taken : slowest;
            await Wait.UntilAsync("the next call", () => client.HasExited || Stopwatch.GetElapsedTime(started) > pause);
        }
    }

    private sealed record Figures(double PerRun, double Megabytes);
}
