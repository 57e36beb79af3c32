using MathNet.Numerics.Statistics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Speed;

/// <summary>The kernel beside the baseline's: the time of one derivative, and the integrators' energy drift.</summary>
internal static class KernelComparison
{
    // The two take turns, so that both see the machine's quiet and busy spells.
    private const int Turns = 7;

    public static async Task DerivativeAsync()
    {
        using Baseline baseline = await Baseline.CompileAsync("baseline.cpp");
        foreach (int fermions in (int[])[2, 4, 8, 12, 16])
        {
            var kernel = new Kernel(Kernel.Paper with { Fermions = fermions });
            List<double> theirs = [], ours = [];
            for (int turn = 0; turn < Turns; turn++)
            {
                theirs.Add((await baseline.RunAsync($"derivative {fermions}"))[0][0]);
                ours.Add(kernel.MicrosecondsPerDerivative());
            }

            Console.WriteLine($"  N = {fermions,2}: baseline {theirs.Min(),8:f2} µs, ours {ours.Min(),7:f2} µs, "
                + $"ratio {theirs.Min() / ours.Min(),4:f1} (median of the turns' ratios {theirs.Zip(ours, (a, b) => a / b).Median():f1})");
        }
    }

    /// <summary>From the same equilibrated starts, with the feedback off and each integrator at its default tolerance.</summary>
    public static async Task DriftAsync()
    {
        const int Starts = 48, Cycles = 20;
        using Baseline baseline = await Baseline.CompileAsync("drift.cpp");
        List<double> theirs = [], ours = [];
        foreach (double[][] ends in (await baseline.RunAsync($"{Starts} {Cycles}")).Chunk(2))
        {
            RunSettings start = StartingFrom(ends[0]);
            var run = new Simulation(start);
            run.AdvanceTo(Cycles);
            Snapshot final = run.Record().Trace.Final;
            theirs.Add(Math.Abs(Energy(StartingFrom(ends[1])) - Energy(start)));
            ours.Add(Math.Abs(Energy(start with { StartFermions = final.Fermions, StartThermometer = final.Thermometer }) - Energy(start)));
        }

        Console.WriteLine($"  |ΔE|/ħω after {Cycles} cycles, {Starts} starts");
        foreach ((string name, List<double> drifts) in new[] { ("baseline", theirs), ("ours", ours) })
        {
            Console.WriteLine($"  {name,-8} median {drifts.Median():0.0e0}, root mean square {drifts.RootMeanSquare():0.0e0}, "
                + $"largest {drifts.Max():0.0e0}");
        }
    }

    private static double Energy(RunSettings settings) => new Kernel(settings).Equations.ConservedEnergy;

    private static RunSettings StartingFrom(double[] numbers)
    {
        Packet[] packets = [.. numbers.Chunk(4).Select(z => new Packet(new(z[0], z[1]), new(z[2], z[3])))];
        return Kernel.Paper with { Method = Method.None, StartFermions = packets[..4], StartThermometer = packets[4..] };
    }
}
