using System.Diagnostics;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;

namespace OrleansThermostat.Scale;

/// <summary>What a large cluster asks of a sweep's real coordinator and points.</summary>
internal static class Coordination
{
    private const double RunSeconds = 60;
    private const double WarmSeconds = 10;
    private const double MeasuredSeconds = 15;

    private static readonly Study Study = new() { Methods = ["collapse"], Fermions = [1], Temperatures = [4], Samples = 60 };

    public static async Task MeasureAsync()
    {
        // The first turn is for the compiler. One point has the longest ledger, and so is the worst case.
        foreach (int silos in new[] { 10, 10, 100, 1000 })
        {
            await using SimulatedCluster cluster = await SimulatedCluster.StartAsync(silos, Study with { Replicas = 1_000_000 });
            var random = new Random(1);
            Task EndARunAsync(SimulatedSilo silo) => silo.ReportAsync(silo.Computing.ElementAt(random.Next(SimulatedSilo.Threads)));
            Task ReportAsync() => EndARunAsync(cluster.Silos[random.Next(silos)]);

            await MicrosecondsAsync(ReportAsync, seconds: 2);
            double report = await MicrosecondsAsync(ReportAsync, seconds: 2);
            double status = await MicrosecondsAsync(() => cluster.Sweep.GetStatusPageAsync(0, 200), seconds: 1);
            Console.WriteLine($"{silos} silos: {report:F0} µs for a report that ends a run, {status / 1000:F1} ms for a status");
        }

        (SimulatedSilo[] simulated, double rate, double busy) = await MeasureLoadAsync(silos: 1000);
        double own = await RehearseAsync(simulated, rate);
        Console.WriteLine($"The simulated silos alone take {own:P0}, which leaves {busy - own:P0} to the grains and their store.");
    }

    private static async Task<double> MicrosecondsAsync(Func<Task> call, double seconds)
    {
        (var clock, int calls) = (Stopwatch.StartNew(), 0);
        for (; clock.Elapsed.TotalSeconds < seconds; calls++)
        {
            await call();
        }

        return clock.Elapsed.TotalMicroseconds / calls;
    }

    /// <summary>Plays a million runs in real time. All the process's work counts: the points', the store's and the silos'.</summary>
    private static async Task<(SimulatedSilo[] Silos, double ReportsPerSecond, double Busy)> MeasureLoadAsync(int silos)
    {
        Study study = Study with { Replicas = 16, Temperatures = [.. Enumerable.Range(0, 62_500).Select(step => 4 + 1e-5 * step)] };
        await using SimulatedCluster cluster = await SimulatedCluster.StartAsync(silos, study);

        // A silo computes one point. Its runs end within a second of each other, and the silos' points evenly over a run's time.
        double End(int silo, int place) => RunSeconds * silo / silos + (double)place / SimulatedSilo.Threads;
        (double At, RunOrder Run)[][] ends =
        [
            .. cluster.Silos.Select((silo, number) => silo.Computing.Select((run, place) => (At: End(number, place), run))
                .Where(end => end.At < WarmSeconds + MeasuredSeconds).ToArray()),
        ];
        await Parallel.ForEachAsync(ends.SelectMany(own => own), async (end, _) => await cluster.StoreAsync(end.Run));

        var clock = Stopwatch.StartNew();
        int reports = 0;
        async Task PlayAsync(SimulatedSilo silo, int number)
        {
            var due = new Queue<(double At, RunOrder Run)>(ends[number]);
            double next = cluster.Silos[^1].Period.TotalSeconds * number / silos;
            while (clock.Elapsed.TotalSeconds < WarmSeconds + MeasuredSeconds)
            {
                (double at, RunOrder? ended) = due.Count > 0 && due.Peek().At < next ? due.Dequeue() : (next, null);
                await Task.Delay(TimeSpan.FromSeconds(Math.Max(0, at - clock.Elapsed.TotalSeconds)));
                await silo.ReportAsync(ended);
                await (ended is null ? Task.CompletedTask : silo.PlanAsync());
                next = clock.Elapsed.TotalSeconds + silo.Period.TotalSeconds;
                Interlocked.Increment(ref reports);
            }
        }

        Task playing = Task.WhenAll(cluster.Silos.Select(PlayAsync));
        await Task.Delay(TimeSpan.FromSeconds(WarmSeconds));
        (TimeSpan used, TimeSpan from, int before) = (Environment.CpuUsage.TotalTime, clock.Elapsed, reports);
        await Task.Delay(TimeSpan.FromSeconds(MeasuredSeconds));
        (double busy, double seconds) = ((Environment.CpuUsage.TotalTime - used).TotalSeconds, (clock.Elapsed - from).TotalSeconds);
        double rate = (reports - before) / seconds;
        await playing;

        SweepStatus status = (await cluster.Sweep.GetStatusPageAsync(0, 0))!;
        Console.WriteLine($"{silos} silos with runs of {RunSeconds} s: {rate:F0} reports a second take {busy / seconds:P0} of one core. "
            + $"{status.Runs.Completed} of {ends.Sum(own => own.Length)} ended runs are entered, and {status.Runs.Running} compute.");
        return (cluster.Silos, rate, busy / seconds);
    }

    /// <summary>The share of one core that the silos take to wake and write their reports at this rate, with nobody to read them.</summary>
    private static async Task<double> RehearseAsync(SimulatedSilo[] silos, double reportsPerSecond)
    {
        var period = TimeSpan.FromSeconds(silos.Length / reportsPerSecond);
        (TimeSpan used, var clock) = (Environment.CpuUsage.TotalTime, Stopwatch.StartNew());
        await Task.WhenAll(silos.Select(async (silo, number) =>
        {
            for (int turn = 0; turn < 4; turn++)
            {
                await Task.Delay(turn == 0 ? period * number / silos.Length : period);
                silo.Rehearse();
            }
        }));
        return (Environment.CpuUsage.TotalTime - used) / clock.Elapsed;
    }
}
