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

    public static async Task MeasureAsync(bool onCluster)
    {
        Console.WriteLine(
            "|   Runs | Command, s | Per run, ms | Peak memory, MB | Slowest status call, ms | Slowest `status` process, s |");
        Figures small = await MeasureAsync(1_000, onCluster);
        Figures large = await MeasureAsync(10_000, onCluster);
        Console.WriteLine($"Ratios: time per run {large.PerRun / small.PerRun:F2}, memory {large.Megabytes / small.Megabytes:F2}");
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
        Task<double> memory = PeakMegabytesAsync(onCluster ? cluster.Silos[0].Process : client, until: client);
        await sweep.UntilAsync("the start", _ => true);
        Task<TimeSpan> calls = SlowestAsync(client, TimeSpan.FromSeconds(0.2), sweep.StatusAsync);
        Task<TimeSpan> processes =
            SlowestAsync(client, TimeSpan.FromSeconds(10), async () => (await workspace.RunAsync("status", Name)).Expect(0));
        (await client.ExitAsync(TimeSpan.FromHours(1))).Expect(0);
        TimeSpan whole = Stopwatch.GetElapsedTime(started);

        SweepStatus end = await sweep.StatusAsync();
        var figures = new Figures((end.Ended!.Value - end.Created).TotalMilliseconds / end.Runs.Completed, await memory);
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

    private static async Task<double> PeakMegabytesAsync(ChildProcess measured, ChildProcess until)
    {
        long peak = 0;
        for (; !until.HasExited; await Task.Delay(50))
        {
            peak = Math.Max(peak, measured.PeakBytes);
        }

        return peak / 1e6;
    }

    private sealed record Figures(double PerRun, double Megabytes);
}
