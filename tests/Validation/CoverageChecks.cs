using MathNet.Numerics.Statistics;
using OrleansThermostat.Physics.Judging;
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

    public static Table GroundStates()
    {
        var table = new Table("System", "Replicas × samples", "Energy covered", "Σr² covered", "Warnings");
        foreach ((string system, int replicas, int samples) in new[] { ("2D 3+2 coulomb 1.8898", 1, 300), ("2D 2+1 coulomb 2", 2, 150) })
        {
            var seeds = new Seeds(Settings(system, temperature: 0), count: 60, replicas, samples);
            table.Add(
                seeds.Covered("energy") is >= 85 and <= 99, Benchmark.Name(TestSystem.Parse(system)), $"{replicas} × {samples}",
                $"{seeds.Covered("energy")} %", $"{seeds.Covered("mean_squared_radius")} %",
                $"{seeds.Share(point => point.Convergence.Warning is not null)} %");
        }

        return table;
    }

    /// <summary>The addition energy of one electron, from all sectors of one and two.</summary>
    public static Table FreeEnergy()
    {
        const double Temperature = 0.25;
        var table = new Table("Result", "Replicas × samples", "Scatter of the seeds", "Their errors", "Covered");
        Verdict[][] sectors =
        [
            .. ((string[])["2D 1", "2D 1+1 coulomb 2", "2D 2 coulomb 2"]).Select((system, index) =>
                new Seeds(Settings(system, Temperature), count: 100, replicas: 2, samples: 200, firstSeed: 1 + 100 * index).Verdicts()),
        ];
        Verdict[] larger = new Seeds(Settings("2D 2+1 coulomb 4", 0.5), count: 100, replicas: 1, samples: 350).Verdicts();
        void Add(string result, string size, Estimate[] values)
        {
            double common = values.Average(value => value.Mean);
            int covered = values.Count(value => Math.Abs(value.Mean - common) <= 1.96 * value.Error);
            table.Add(
                covered is >= 88 and <= 99, result, size, $"{values.Select(value => value.Mean).StandardDeviation():F4}",
                $"{values.Select(value => value.Error ?? 0).RootMeanSquare():F4}", $"{covered} %");
        }

        SpinTotal OneElectron(int seed) =>
            new SpinSum([.. sectors.Select(seeds => seeds[seed])], new(Key: 0, ZeemanEnergy: 0)).Totals().First();
        static Estimate Free(Verdict point) => point.Find("free_energy")!.Values[0].Measured!.Value;
        Add("F of 1 + 1, λ = 2, T = 0.25", "2 × 200", Array.ConvertAll(sectors[1], Free));
        Add("F of 2 + 1, λ = 4, T = 0.5", "1 × 350", Array.ConvertAll(larger, Free));
        Add("The addition energy at N = 1, λ = 2, T = 0.25", "2 × 200",
            [.. Enumerable.Range(0, 100).Select(seed => OneElectron(seed).AdditionEnergy!.Value.Measured!.Value)]);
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
                seeds.Covered("energy") >= 85,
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
        private readonly RunSettings _settings;
        private readonly Averages[] _points;

        public Seeds(RunSettings settings, int count, int replicas, int samples, int firstSeed = 1)
        {
            Simulation[][] runs = [.. Enumerable.Range(firstSeed, count).Select(seed => Sampled.Start(settings, replicas, samples, seed))];
            _settings = settings;
            Pooled = Sampled.Advance(settings, [.. runs.SelectMany(point => point)], samples);
            _points = Array.ConvertAll(runs, point => Sampled.Advance(settings, point, samples));
        }

        public Averages Pooled { get; }

        public Verdict[] Verdicts() =>
            [.. Judge.Curves([.. _points.Select(point => new[] { (_settings, (Averages?)point) })]).Select(curve => curve[0])];

        public bool Covers(Averages point, string name) =>
            point.Find(name)!.Values[0] is var value && Math.Abs(value.Mean - Pooled.Find(name)!.Values[0].Mean) <= 1.96 * value.Error;

        public int Covered(string name) => Share(point => Covers(point, name));

        /// <summary>In per cent.</summary>
        public int Share(Func<Averages, bool> holds) => 100 * _points.Count(holds) / _points.Length;
    }
}
