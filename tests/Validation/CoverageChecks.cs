using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Validation;

/// <summary>How often the error bars of <c>correlated</c> hold the mean of many seeds, and where they stop doing so.</summary>
internal static class CoverageChecks
{
    public static Table Usual()
    {
        var table = new Table("System", "T", "Replicas × samples", "Energy covered", "p₀ covered", "Σr² covered", "Warnings");
        (string, double, int, int)[] cases = [("2D 1+1 coulomb 1", 0.5, 4, 300), ("2D 2+1 coulomb 4", 0.25, 1, 600)];
        foreach ((string system, double temperature, int replicas, int samples) in cases)
        {
            var seeds = new Seeds(Settings(system, temperature), count: 100, replicas, samples);
            (int energy, int lowest) = (seeds.Covered("energy"), seeds.Covered("occupations"));
            table.Add(
                energy is >= 88 and <= 99 && lowest is >= 88 and <= 99, Benchmark.Name(TestSystem.Parse(system)), $"{temperature}",
                $"{replicas} × {samples}", $"{energy} %", $"{lowest} %", $"{seeds.Covered("mean_squared_radius")} %",
                $"{seeds.Share(point => (point.Convergence.Warning ?? point.Convergence.WeightWarning) is not null)} %");
        }

        return table;
    }

    // A seed fails if it misses without a warning.
    public static Table Spreads()
    {
        var table = new Table("System", "T", "`walk.pairs`", "Between samples", "Within one", "Energy covered", "Warned");
        (string, double, int)[] cases =
        [
            ("2D 2+1 coulomb 16", 0.1, 32), ("2D 2+1 coulomb 30", 0.1, 32), ("2D 2+1 coulomb 100", 0.1, 32), ("1D 2+2 contact 10", 0.5, 8),
            ("1D 2+2 contact -4", 0.5, 8), ("2D 2+1 coulomb 4", 0.05, 8), ("2D 3+3 coulomb 4", 0.1, 8),
        ];
        foreach ((string system, double temperature, int pairs) in cases)
        {
            var seeds = new Seeds(Settings(system, temperature) with { Walk = new() { Pairs = pairs } }, count: 40, replicas: 1, 350);
            (double whole, double between) =
                (seeds.Pooled.Convergence.LogWeightSpread!.Value, seeds.Pooled.Convergence.SpreadBetweenSamples!.Value);
            table.Add(
                seeds.Share(point => seeds.Covers(point, "energy") || point.Convergence.WeightWarning is not null) >= 85,
                Benchmark.Name(TestSystem.Parse(system)), $"{temperature}", $"{pairs}", $"{between:F2}",
                $"{Math.Sqrt(whole * whole - between * between):F2}", $"{seeds.Covered("energy")} %",
                $"{seeds.Share(point => point.Convergence.WeightWarning is not null)} %");
        }

        return table;
    }

    private static RunSettings Settings(string system, double temperature) =>
        new() { Method = Method.Correlated, Temperature = temperature, System = TestSystem.Parse(system) };

    /// <summary>One point with many seeds. Their common mean pools all samples, so it lacks the bias of a short run's ratios.</summary>
    private sealed class Seeds
    {
        private readonly Averages[] _points;

        public Seeds(RunSettings settings, int count, int replicas, int samples)
        {
            Simulation[][] runs = [.. Enumerable.Range(1, count).Select(seed => Sampled.Start(settings, replicas, samples, seed))];
            Pooled = Sampled.Advance(settings, [.. runs.SelectMany(point => point)], samples);
            _points = Array.ConvertAll(runs, point => Sampled.Advance(settings, point, samples));
        }

        public Averages Pooled { get; }

        public bool Covers(Averages point, string name) =>
            point.Find(name)!.Values[0] is var value && Math.Abs(value.Mean - Pooled.Find(name)!.Values[0].Mean) <= 1.96 * value.Error;

        public int Covered(string name) => Share(point => Covers(point, name));

        /// <summary>In per cent.</summary>
        public int Share(Func<Averages, bool> holds) => 100 * _points.Count(holds) / _points.Length;
    }
}
