using System.Diagnostics;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Speed;

/// <summary>The paper's study as whole processes.</summary>
internal static class SweepTimings
{
    private const int Turns = 3;

    public static async Task StudyAsync()
    {
        const string Study = "--temperatures 10 --replicas 48";
        using Baseline baseline = await Baseline.CompileAsync("baseline.cpp");
        double[] report = (await baseline.RunAsync("run 10 400 48"))[0];
        double theirs = 48 * report[0];
        List<Sweep> one = [], two = [];
        for (int turn = 0; turn < Turns; turn++)
        {
            one.Add(await Sweep.RunAsync($"{Study} --threads 1"));
            two.Add(await Sweep.RunAsync($"{Study} --threads 2"));
        }

        // The baseline runs once, for about as long as all turns together, so means are compared.
        double oneThread = one.Average(sweep => sweep.Seconds), twoThreads = two.Average(sweep => sweep.Seconds);
        Console.WriteLine($"  baseline    {theirs,6:f1} s, {report[1]:f0} derivatives a cycle");
        Console.WriteLine($"  one thread  {oneThread,6:f1} s, {one[0].Provenance("derivatives") / (48 * 400):f0} derivatives a cycle, "
            + $"ratio {theirs / oneThread:f1}");
        Console.WriteLine($"  two threads {twoThreads,6:f1} s, {oneThread / twoThreads:f2} times as fast as one");
        Console.WriteLine($"  from the sweep's start to its end, without the process's own start and outputs: "
            + $"{one.Average(sweep => sweep.SweepSeconds) / two.Average(sweep => sweep.SweepSeconds):f2} times");
    }

    /// <summary>The same runs of about a second each, in a sweep on one thread and in a plain loop.</summary>
    public static async Task OverheadAsync()
    {
        var study = new Study { Temperatures = [10], Replicas = 16, Cycles = 1000 };
        List<double> bare = [];
        List<Sweep> sweeps = [];
        for (int turn = 0; turn < Turns; turn++)
        {
            var clock = Stopwatch.StartNew();
            for (int replica = 0; replica < study.Replicas; replica++)
            {
                new Simulation(study.SettingsOf(study.Points()[0], replica)).AdvanceTo(study.Cycles);
            }

            bare.Add(clock.Elapsed.TotalSeconds);
            sweeps.Add(await Sweep.RunAsync($"--temperatures 10 --replicas {study.Replicas} --cycles {study.Cycles} --threads 1"));
        }

        double sweep = sweeps.Average(run => run.SweepSeconds), physics = sweeps.Average(run => run.Provenance("compute_seconds"));
        Console.WriteLine($"  bare loop {bare.Average():f2} s (from {bare.Min():f2} to {bare.Max():f2}), "
            + $"sweep {sweep:f2} s: {sweep / bare.Average() - 1:+0.0 %;-0.0 %}");
        Console.WriteLine($"  of the sweep's time, {1 - physics / sweep:0.0 %} is outside the physics");
        Console.WriteLine($"  the process's start and its outputs take another {sweeps.Average(run => run.Seconds) - sweep:f2} s");
    }

    public static async Task CollapseAsync()
    {
        Sweep sweep = await Sweep.RunAsync("--method collapse --samples 1000000 --set run.target_error=0.002 --threads 2");
        double largestError = sweep.Results["points"]!.AsArray()
            .SelectMany(point => point!["occupations"]!["error"]!.AsArray()).Max(error => (double?)error ?? 0);
        Console.WriteLine($"  four temperatures in {sweep.Seconds:f1} s; the largest error of a p_n is {largestError:f4}");
    }

    public static async Task MemoryAsync()
    {
        foreach (int cycles in (int[])[4_000, 400_000])
        {
            Sweep sweep = await Sweep.RunAsync($"--temperatures 10 --replicas 1 --cycles {cycles}");
            Console.WriteLine($"  {cycles,7} cycles: peak memory {sweep.PeakBytes / 1e6:f0} MB, checkpoint {sweep.CheckpointBytes} bytes");
        }

        foreach (int samples in (int[])[4_000, 40_000])
        {
            Sweep sweep = await Sweep.RunAsync("--method correlated --set units=oscillator --set system.dimensions=2 "
                + $"--set system.species=[2,2] --set interaction.coulomb=2 --temperatures 0.5 --replicas 1 --samples {samples}");
            Console.WriteLine(
                $"  {samples,7} samples: peak memory {sweep.PeakBytes / 1e6:f0} MB, checkpoint {sweep.CheckpointBytes} bytes");
        }
    }
}
