using System.Diagnostics;
using OrleansThermostat.Cluster.Tests.Faults;
using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Tests;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Scale;

/// <summary>How soon a dead silo's runs go on, with default settings and every silo computing on all of the machine's cores.</summary>
internal static class Failover
{
    private const int Silos = 3;

    private static readonly TimeSpan Soak = TimeSpan.FromSeconds(35);

    public static async Task MeasureAsync()
    {
        await using var cluster = new LocalCluster(ownStorage: true);
        await cluster.Azurite.StartAsync();
        List<Node> live = [.. await cluster.AddSilosAsync(Silos)];

        // One run for each thread, so that a run that is not computing is one that the failure has stopped.
        int runs = Silos * Environment.ProcessorCount;
        SweepHandle sweep =
            await (await cluster.ConnectAsync()).StartAsync(new Study { Temperatures = [20], Replicas = runs, Cycles = 1e9 });
        foreach (string which in new[] { "the coordinator's silo", "another silo", "a frozen silo", "all silos" })
        {
            await sweep.UntilAsync("every thread to be busy", status => status.Active.Length == runs);
            await Task.Delay(Soak);
            SweepStatus before = await sweep.StatusAsync();
            if (live.Any(silo => silo.Process.HasExited))
            {
                throw new InvalidOperationException("A healthy silo was declared dead.");
            }

            Node[] victims = which == "all silos"
                ? [.. live]
                : [live.First(silo => (silo.Name == before.Coordinator) == (which == "the coordinator's silo"))];
            bool freezes = which == "a frozen silo";
            Array.ForEach(freezes ? victims : [], silo => silo.Process.Send(Signal.Freeze));
            await Task.WhenAll(victims.Where(_ => !freezes).Select(silo => silo.Process.KillAsync()));
            long killed = Stopwatch.GetTimestamp();
            live.RemoveAll(victims.Contains);

            // A replacement comes at once, as under a supervisor, and gives the orphaned runs threads to show on.
            Task<Node[]> joining = cluster.AddSilosAsync(victims.Length);
            await sweep.UntilAsync("all runs to compute again", status =>
                status.Active.Count(run => victims.All(silo => silo.Name != run.Silo)) == runs);
            Console.WriteLine($"Lost {which}: all {runs} runs compute again after {Stopwatch.GetElapsedTime(killed).TotalSeconds:F1} s");
            live.AddRange(await joining);
        }

        Console.WriteLine($"Healthy silos declared dead: {live.Count(silo => silo.Process.HasExited)}");
    }

    public static async Task WeatherAStormAsync()
    {
        await using var storm = new FaultStorm(silos: 6, seed: 1);
        Console.WriteLine(await storm.RunAsync(faults: 200));
    }
}
