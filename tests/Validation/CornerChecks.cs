using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Validation;

/// <summary>Every method runs to its end in the corners of the supported range. The times say what those corners cost.</summary>
internal static class CornerChecks
{
    private static readonly double[] Temperatures = [0.05, 0.5, 10];

    public static Table Grid()
    {
        var table = new Table(["System", .. Temperatures.Select(t => $"`collapse`, T = {t}"), "`correlated`, T = 0.5", "`none`, T = 10"])
        {
            Pass = "ran",
        };
        foreach (string species in new[] { "1+1", "5+4+2", "24", "12+12+12+12", "24+24" })
        {
            string[] forces = species.Contains('+')
                ? ["1D contact 10", "1D contact -10", "1D contact 0.1", "2D coulomb 0.1", "2D coulomb 8", "3D coulomb 0.5", "3D coulomb 8"]
                : ["1D gaussian 10 0.7", "2D coulomb 0.1", "2D coulomb 8", "3D coulomb 0.5", "3D coulomb 8"];
            foreach (var system in forces.Select(force => TestSystem.Parse(force.Insert(3, species + " "))))
            {
                (Method, double)[] runs = [.. Temperatures.Select(t => (Method.Collapse, t)), (Method.Correlated, 0.5), (Method.None, 10)];
                double?[] seconds =
                [
                    .. runs.AsParallel().AsOrdered().WithDegreeOfParallelism(Environment.ProcessorCount)
                        .Select(run => SecondsEach(new() { Method = run.Item1, Temperature = run.Item2, System = system, BurnIn = 0 })),
                ];
                table.Add(seconds.All(time => time is not null), [Benchmark.Name(system), .. seconds.Select(Show)]);
            }
        }

        return table;
    }

    private static string Show(double? seconds) => seconds is { } time ? $"{double.Parse($"{time:G2}", null):0.######}" : "failed";

    // For a sample or a cycle; null if the run fails or gives anything that is not finite.
    private static double? SecondsEach(RunSettings settings)
    {
        int samples = settings.Fermions > 20 ? 2 : settings.Fermions > 6 ? 12 : 100;
        double length = settings.Method.LengthUnit == LengthUnit.Samples ? samples : Math.Max(samples / 20.0, 0.15);
        var clock = System.Diagnostics.Stopwatch.StartNew();
        try
        {
            var run = new Simulation(settings);
            run.AdvanceTo(length);
            double seconds = clock.Elapsed.TotalSeconds / length;
            bool finite =
                Reduction.Of(settings, [run.Record()])!.Measurements.All(one => one.Values.All(value => double.IsFinite(value.Mean)));
            return finite ? seconds : null;
        }
        catch (RunFailedException failure)
        {
            Console.Error.WriteLine(failure.Message);
            return null;
        }
    }
}
