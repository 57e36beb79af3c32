using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Validation;

/// <summary>The method <c>correlated</c> at the couplings of real experiments: every case of reference/strong.json.</summary>
internal static class StrongChecks
{
    private const double MostSamples = 2e6;

    public static Table Repulsion()
    {
        var table = new Table("System", "T", "`correlated`", "Reference", "Source", "Spread of ln R, between samples", "Seconds");
        foreach (Benchmark reference in Benchmark.Strong.Where(entry => !Attracts(entry)))
        {
            double limit = reference.System.Fermions > 8 ? 0.03 : 0.01;
            (Averages averages, double seconds) = Timed.Until(reference.Settings, so => so.Energy.Error <= limit, MostSamples);
            bool agrees = reference.IsGroundState
                ? averages.Energy.Mean / reference.Energy - 1 is >= 0 and <= 0.0035
                : reference.Holds(averages.Energy, allowance: 0.035);
            table.Add(
                agrees && averages.Energy.Error <= limit && Warnings(reference, averages) == "", Benchmark.Name(reference.System),
                $"{reference.Temperature:0.##}", Table.Show(averages.Energy) + Warnings(reference, averages), reference.Shown,
                reference.Source, Spreads(averages), $"{seconds:F0}");
        }

        return table;
    }

    // The limits lie on both sides, since a bias that shrinks unexplained is as much a change of the method as one that grows.
    // The known values are what Repulsion measured with release 1.2.0, so these runs take other seeds.
    public static Table Residual()
    {
        (string System, Estimate Known)[] cases =
        [
            ("2D, 2 + 1, λ = 2", new(0.0135, 0.0023)),
            ("2D, 2 + 1, λ = 4", new(0.0231, 0.0040)),
            ("2D, 2 + 1, λ = 8", new(0.0273, 0.0049)),
            ("2D, 2 + 2, V₀ = 1.5, r₀ = 1.3", new(0.0187, 0.0031)),
        ];
        var table = new Table("System", "T", "E above the reference", "Known", "Seconds") { Pass = "as known" };
        foreach ((string system, Estimate known) in cases)
        {
            Benchmark reference = Benchmark.Strong.Where(entry => Benchmark.Name(entry.System) == system).MinBy(it => it.Temperature)!;
            bool IsPrecise(Averages averages) => averages.Energy.Error <= known.Mean / 10;
            (Averages averages, double seconds) = Timed.Until(reference.Settings, IsPrecise, MostSamples, seed: 2);
            Estimate residual = averages.Energy with { Mean = averages.Energy.Mean - reference.Energy };
            bool isAsKnown = Math.Abs(residual.Mean - known.Mean) <= 3 * double.Hypot(residual.Error!.Value, known.Error!.Value);
            table.Add(
                IsPrecise(averages) && isAsKnown, system, $"{reference.Temperature}", Table.Show(residual), Table.Show(known),
                $"{seconds:F0}");
        }

        return table;
    }

    // A bound cluster may miss the limits, if it says so.
    public static Table Attraction()
    {
        var table = new Table("System", "T", "`correlated`", "Reference", "Source", "Spread of ln R, between samples", "Seconds");
        foreach (Benchmark reference in Benchmark.Strong.Where(Attracts))
        {
            bool isCluster = reference.System.Forces is [GaussianForce];
            (Averages averages, double seconds) =
                Timed.Until(reference.Settings, so => so.Energy.Error <= 0.03, isCluster ? 2_400 : MostSamples);
            string warnings = Warnings(reference, averages);
            table.Add(
                reference.Holds(averages.Energy, allowance: 0.1) && averages.Energy.Error <= 0.03, isCluster && warnings != "",
                Benchmark.Name(reference.System), $"{reference.Temperature}", Table.Show(averages.Energy) + warnings, reference.Shown,
                reference.Source, Spreads(averages), $"{seconds:F0}");
        }

        return table;
    }

    public static Table Occupations()
    {
        var table = new Table("System", "T", "p₀", "Exact", "p₁", "Exact", "Largest Δp_n", "Seconds");
        foreach (Benchmark reference in Benchmark.Strong.Where(entry => entry.FermionsInShell.Length > 0))
        {
            int dimensions = reference.System.Dimensions;
            double[] exact =
                [.. reference.FermionsInShell.Select((fermions, shell) => fermions / 2 / FreeGas.ShellSize(dimensions, shell))];
            bool IsPrecise(Averages averages) => averages.Occupations.Take(exact.Length).All(p => p.Error < 0.003);
            (Averages averages, double seconds) = Timed.Until(reference.Settings, IsPrecise, MostSamples);
            Estimate[] misses = [.. averages.Occupations.Zip(exact, (p, truth) => p with { Mean = Math.Abs(p.Mean - truth) })];
            table.Add(
                IsPrecise(averages) && misses.All(miss => miss.Mean <= 0.01 + 3 * miss.Error), Benchmark.Name(reference.System),
                $"{reference.Temperature}", Table.Show(averages.Occupations[0]), $"{exact[0]:F4}", Table.Show(averages.Occupations[1]),
                $"{exact[1]:F4}", $"{misses.Max(miss => miss.Mean):F4}", $"{seconds:F0}");
        }

        return table;
    }

    public static Table HeatCapacityAndPapersForce()
    {
        var table = new Table("System", "T", "Result", "`correlated`", "Exact", "Seconds");
        Benchmark warm = Benchmark.Strong.Single(entry => entry.HeatCapacity is not null);
        (Averages averages, double seconds) = Timed.Until(warm.Settings, so => so.HeatCapacity?.Error < 0.05, MostSamples);
        (Estimate capacity, double exact) = (averages.HeatCapacity!.Value, warm.HeatCapacity!.Value);
        table.Add(
            capacity.Error < 0.05 && Math.Abs(capacity.Mean - exact) <= 0.03 * exact + 3 * capacity.Error, Benchmark.Name(warm.System),
            $"{warm.Temperature}", "Heat capacity", Table.Show(capacity), $"{exact:F3}", $"{seconds:F0}");

        Benchmark paper = Benchmark.Strong.Single(entry => entry.System.Forces is [GaussianForce { Range: < 0.1 }]);
        double free = new FreeGas(paper.System).Energy(paper.Temperature), added = paper.Energy - free;
        (averages, seconds) = Timed.Until(paper.Settings, so => so.Energy.Error < 0.01 * added, MostSamples);
        Estimate force = averages.Energy with { Mean = averages.Energy.Mean - free };
        table.Add(
            Math.Abs(force.Mean / added - 1) <= 0.05, Benchmark.Name(paper.System), $"{paper.Temperature}", "The force's energy",
            Table.Show(force), $"{added:F5}", $"{seconds:F0}");
        return table;
    }

    public static string Spreads(Averages averages) =>
        $"{averages.Convergence.LogWeightSpread:F2}, {averages.Convergence.SpreadBetweenSamples:F2}";

    private static bool Attracts(Benchmark entry) =>
        entry.System.Forces is [ContactForce { Strength: < 0 } or GaussianForce { Strength: < 0 }];

    /// <summary>The marks of a known bias and of a distance from an exact value are left out, since these tables measure both.</summary>
    private static string Warnings(Benchmark reference, Averages averages) => string.Concat(
        from warning in Judge.Point(reference.Settings, averages).Warnings
        where !warning.IsRemark && warning.Kind is not (WarningKind.KnownBias or WarningKind.OffReference)
        select $", {warning.Kind}");
}
