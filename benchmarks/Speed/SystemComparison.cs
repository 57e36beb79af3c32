using System.Diagnostics;
using System.Numerics;
using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Tests;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Speed;

/// <summary>Dots and atoms beside benchmarks/baseline/systems: a derivative, and the time to an error bar.</summary>
internal static class SystemComparison
{
    /// <summary>At the same packets, cooled to T = 0.25, and at the labels from which a cooling starts.</summary>
    public static async Task CoulombAsync()
    {
        using Baseline baseline = await Baseline.CompileForSystemsAsync("systems/derivative.cpp");
        foreach ((int dimensions, int count) in new[] { (2, 3), (2, 10), (3, 20) })
        {
            foreach (bool cooled in (bool[])[true, false])
            {
                RunSettings settings = Sampled(dimensions, count, cooled);
                var kernel = new Kernel(settings);
                IEnumerable<Complex> numbers = settings.StartFermions.SelectMany(packet => packet.Parameters(dimensions, widths: 1));
                string arguments = $"{dimensions} 1 {count} {count} {string.Join(' ', numbers.Select(z => $"{z.Real:R} {z.Imaginary:R}"))}";
                (double theirs, double ours) = (double.MaxValue, double.MaxValue);
                for (int turn = 0; turn < 7; turn++)
                {
                    theirs = Math.Min(theirs, (await baseline.RunAsync(arguments))[0][0]);
                    ours = Math.Min(ours, kernel.MicrosecondsPerDerivative(tenths: 5));
                }

                Console.WriteLine($"  {dimensions}D, {count,2} + {count,2}, {(cooled ? "cooled" : "narrow")}: baseline {theirs,8:f1} µs, "
                    + $"ours {ours,7:f2} µs, ratio {theirs / ours,4:f1}");
            }
        }
    }

    /// <summary>1/(error² × seconds) of whole processes on one thread, two at a time. The errors are those that the runs report.</summary>
    public static Task StrongEfficiencyAsync() => EfficiencyAsync(
        "systems/guided.cpp", "soft",
        (2, "3,3", "coulomb=1.8898", 0.1, 2_500), (1, "2,2", "contact=3", 0.25, 6_000), (2, "6", "coulomb=0.5", 0.5, 50_000));

    /// <summary>The same for ground states. The search for the guide counts on both sides.</summary>
    public static Task GroundEfficiencyAsync() => EfficiencyAsync(
        "systems/ground.cpp", "soft", (2, "3,3", "coulomb=1.8898", 0, 13_000), (2, "6,6", "coulomb=1.8898", 0, 3_400));

    /// <summary>The same for a dot whose frequency along y is twice that along x.</summary>
    public static Task StretchedEfficiencyAsync() =>
        EfficiencyAsync("axes/guided.cpp", "soft", (2, "3,3", "coulomb=2 omega=1,2", 0.15, 2_500));

    /// <summary>The same for the plain guide, at weaker couplings.</summary>
    public static Task EfficiencyAsync() => EfficiencyAsync(
        "systems/main.cpp", "plain",
        (2, "3,3", "coulomb=1", 0.125, 3_000), (2, "6", "coulomb=0.5", 0.5, 30_000), (1, "5,5", "contact=2", 0.5, 5_000));

    private static async Task EfficiencyAsync(
        string program, string guide, params (int Dimensions, string Species, string Force, double T, int Samples)[] cases)
    {
        string common = $"--method correlated --replicas 1 --threads 1 --set units=oscillator --set walk.guide={guide}";
        using Baseline baseline = await Baseline.CompileForSystemsAsync(program);
        foreach ((int dimensions, string species, string force, double temperature, int samples) in cases)
        {
            // The baseline's errors have 19 degrees of freedom and ours about 60, so it needs more seeds.
            Cost theirs = await Cost.OverSeedsAsync(10, async seed =>
            {
                var clock = Stopwatch.StartNew();
                string output =
                    await baseline.OutputAsync($"d={dimensions} species={species} {force} T={temperature} seconds=15 seed={seed}");
                JsonNode energy = JsonNode.Parse(output)!["energy"]!;
                return ((double)energy[0]!, (double)energy[1]!, clock.Elapsed.TotalSeconds);
            });
            Cost ours = await Cost.OverSeedsAsync(6, async seed =>
            {
                Sweep sweep = await Sweep.RunAsync($"{common} --set system.dimensions={dimensions} --set system.species=[{species}] "
                    + $"--set interaction.{force.Replace("omega=1,", "--set system.omega_y=")} "
                    + $"--temperatures {temperature} --samples {samples} --set seed={seed}");
                JsonNode energy = sweep.Results["points"]![0]!["energy"]!;
                return ((double)energy["mean"]!, (double)energy["error"]!, sweep.Seconds);
            });
            double ratio = theirs.Mean / ours.Mean;
            Console.WriteLine($"  {dimensions}D, [{species}], {force}, T = {temperature}: ratio {ratio:f1} "
                + $"± {ratio * double.Hypot(theirs.RelativeError, ours.RelativeError):f1}\n    baseline {theirs}\n    ours     {ours}");
        }
    }

    /// <summary>What the free energy adds to the time of a sample. It changes no sample, so both runs do the same other work.</summary>
    public static Task FreeEnergyAsync()
    {
        (string System, double T, int Samples)[] cases =
        [
            ("2D 3+3 coulomb 2", 0.1, 120), ("2D 6 coulomb 0.5", 0.5, 1_200), ("2D 6 coulomb 0.5", 1, 2_400),
            ("1D 2+2 contact 3", 0.25, 240),
            ("2D 3+3 coulomb 1", 5, 4_000),
        ];
        foreach ((string system, double temperature, int samples) in cases)
        {
            var settings = new RunSettings { Method = Method.Correlated, Temperature = temperature, System = TestSystem.Parse(system) };
            Simulation[] runs = [new(settings with { FreeEnergy = false }), new(settings)];
            double[] seconds = new double[2];
            Array.ForEach(runs, run => run.AdvanceTo(60));
            for (int turn = 2; turn < 10; turn++)
            {
                var clock = Stopwatch.StartNew();
                runs[turn % 2].AdvanceTo(60 + turn / 2 * samples / 4);
                seconds[turn % 2] += clock.Elapsed.TotalSeconds;
            }

            Console.WriteLine(
                $"  {system}, T = {temperature}: {1e3 * seconds[0] / samples:f2} ms a sample, {seconds[1] / seconds[0] - 1:+0 %;-0 %}");
        }

        return Task.CompletedTask;
    }

    /// <summary>The growth of a derivative and of a sample from 6 to 48 electrons, and the memory of two runs of 48.</summary>
    public static async Task ScalingAsync()
    {
        (double Derivative, double Sample)? first = null;
        foreach (int count in (int[])[3, 6, 12, 24])
        {
            double derivative = new Kernel(Sampled(2, count, cooled: true)).MicrosecondsPerDerivative();
            var run = new Simulation(Dot(2, count) with { BurnIn = 2 });
            run.AdvanceTo(3);
            int samples = 4 * (1 + 3000 / (count * count * count));
            var clock = Stopwatch.StartNew();
            run.AdvanceTo(3 + samples);
            double sample = clock.Elapsed.TotalMilliseconds / samples;
            (double firstDerivative, double firstSample) = first ??= (derivative, sample);
            string Power(double growth) => count == 3 ? "" : $" (N^{Math.Log(growth, count / 3.0):f1})";
            Console.WriteLine($"  N = {2 * count,2}: derivative {derivative,7:f1} µs{Power(derivative / firstDerivative)}, "
                + $"sample with its walk {sample,6:f1} ms{Power(sample / firstSample)}");
        }

        Sweep sweep = await Sweep.RunAsync("--method correlated --replicas 2 --threads 2 --set units=oscillator --set system.dimensions=3 "
            + "--set system.species=[24,24] --set interaction.coulomb=1 --temperatures 0.1 --samples 2 --set run.burn_in=1");
        Console.WriteLine($"  two runs of 24 + 24 in 3D at T = 0.1: peak memory {sweep.PeakBytes / 1e6:f0} MB, {sweep.Seconds:f0} s");
    }

    private static RunSettings Dot(int dimensions, int count) =>
        new() { Method = Method.Correlated, Temperature = 0.25, System = TestSystem.Parse($"{dimensions}D {count}+{count} coulomb 1") };

    // A chain's third sample. Narrowed to the width of its labels, it has the large arguments that cost the Coulomb function most.
    private static RunSettings Sampled(int dimensions, int count, bool cooled)
    {
        var run = new Simulation(Dot(dimensions, count));
        run.AdvanceTo(3);
        IReadOnlyList<Packet> packets = run.Record().Trace.Final.Fermions;
        static Complex Narrow(Packet axis) => new(4 * axis.Position, axis.Momentum);
        return Dot(dimensions, count) with
        {
            StartFermions = cooled
                ? packets
                : [.. packets.Select(one => new Packet(4, Narrow(one)) { BetaY = Narrow(one.Along(1)), BetaZ = Narrow(one.Along(2)) })],
        };
    }

    /// <summary>error² × seconds, averaged over seeds.</summary>
    private sealed record Cost((double Energy, double Error, double Seconds)[] Runs)
    {
        public double Mean => Costs.Mean();

        public double RelativeError => Costs.StandardDeviation() / Math.Sqrt(Runs.Length) / Mean;

        private IEnumerable<double> Costs => Runs.Select(run => run.Error * run.Error * run.Seconds);

        public static async Task<Cost> OverSeedsAsync(int seeds, Func<int, Task<(double, double, double)>> run)
        {
            List<(double, double, double)> runs = [];
            foreach (int[] pair in Enumerable.Range(1, seeds).Chunk(2))
            {
                runs.AddRange(await Task.WhenAll(pair.Select(run)));
            }

            return new([.. runs]);
        }

        public override string ToString() =>
            $"1/(error² × s) = {1 / Mean:f0} ± {RelativeError:0 %}; {Runs.Average(run => run.Seconds):f1} s a run, "
            + $"E = {Runs.Average(run => run.Energy):f3}, error {Runs.Select(run => run.Error).RootMeanSquare():f4}, "
            + $"scatter of the seeds {Runs.Select(run => run.Energy).StandardDeviation():f4}";
    }
}
