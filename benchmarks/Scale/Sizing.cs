using System.Diagnostics;
using System.Net;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Sweeps;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Silo.Cluster;

namespace OrleansThermostat.Scale;

/// <summary>What a large cluster's load follows from: the size of a checkpoint, and the coordinator's time for one report.</summary>
internal static class Sizing
{
    private const int Threads = 16;

    public static Task MeasureAsync()
    {
        var study = new Study { Methods = ["correlated"], Dimensions = [2], Species = [[2, 1]], Coulombs = [2], Temperatures = [4] };
        foreach (SweepPoint point in study.Points())
        {
            // Blocks and series fill up and are halved, so the size swings.
            var simulation = new Simulation(study.SettingsOf(point, 0));
            int largest = Enumerable.Range(1, 200).Max(step => simulation.AdvanceTo(5 * step) ? simulation.Save().Length : 0);
            Console.WriteLine($"Largest checkpoint of a dot: {largest / 1e3:F0} KB");
        }

        Array.ForEach([10, 100, 300], MeasureCoordinator);
        return Task.CompletedTask;
    }

    /// <summary>Plays the silos' reports to the coordinator's bookkeeping, without network or store. Each report ends one run.</summary>
    private static void MeasureCoordinator(int silos)
    {
        var study = new Study { Replicas = 100_000_000, Temperatures = [10] };
        var id = new SweepId("sizing", "runs/sizing");
        var plan = new SweepPlan
        {
            Id = id,
            Study = study,
            Points = PointPlanner.PlanAsync(study).GetAwaiter().GetResult(),
            State = SweepState.Running,
            Attempt = 1,
            Created = DateTimeOffset.UtcNow,
        };
        var sweep = new SweepProgress(new SweepRecord(plan, []));
        var roster = new SiloRoster();
        var cluster = Enumerable.Range(1, silos)
            .Select(port => (Address: SiloAddress.New(IPAddress.Loopback, port, 1), Runs: new Queue<RunId>())).ToArray();
        var random = new Random(1);
        long sequence = 0;

        Array.ForEach(cluster, silo => Exchange(silo.Address, silo.Runs));
        Play(TimeSpan.FromSeconds(3));
        double perReport = Play(TimeSpan.FromSeconds(2));
        var clock = Stopwatch.StartNew();
        SweepStatus[] statuses = [.. Enumerable.Range(0, 20).Select(_ => sweep.Status(roster))];
        double perStatus = clock.Elapsed.TotalMilliseconds / statuses.Length;
        Console.WriteLine(
            $"{silos} silos of {Threads} threads: {perReport:F0} µs a report, {perStatus:F1} ms a status, "
            + $"{sweep.Points[0].Ledger.ToArray().Length} spans in the ledger, a report every {roster.Period.TotalSeconds:F1} s");

        // Each silo reads every row and the table's version, and writes its own heartbeat.
        double entities =
            silos * (silos + 1) / AzureCluster.MembershipRefreshPeriod.TotalSeconds + silos / AzureCluster.HeartbeatPeriod.TotalSeconds;
        Console.WriteLine($"  {entities:F0} entities a second in the membership partition");

        double Play(TimeSpan time)
        {
            var playing = Stopwatch.StartNew();
            int reports = 0;
            for (; playing.Elapsed < time; reports++)
            {
                (SiloAddress address, Queue<RunId> runs) = cluster[random.Next(silos)];
                Exchange(address, runs);
            }

            return playing.Elapsed.TotalMicroseconds / reports;
        }

        void Exchange(SiloAddress silo, Queue<RunId> held)
        {
            RunReport[] runs =
            [
                .. held.Select((run, place) =>
                    place == 0 ? new RunReport { Run = run, Phase = RunPhase.Released, StoredLength = study.Cycles }
                    : place <= Threads ? new RunReport { Run = run, Phase = RunPhase.Computing, StoredLength = 1 + run.Replica % 97 }
                    : new RunReport { Run = run }),
            ];
            held.TryDequeue(out _);
            roster.Accept(new SiloReport
            {
                Sweep = id,
                Silo = silo,
                SiloName = "",
                Sequence = ++sequence,
                Threads = Threads,
                Demand = RunDemand.Of(Threads, held.Count, []),
                Runs = runs,
            });
            Array.ForEach(runs, sweep.Enter);
            Array.ForEach(roster.Allot(silo, sweep.Unfinished).Granted, run => held.Enqueue(sweep.OrderFor(run).Run));
        }
    }
}
