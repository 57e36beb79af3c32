using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Validation;

/// <summary>The free energy and the magnetic field, against every case of reference/field.json.</summary>
internal static class FieldChecks
{
    private static readonly string[] Headers = ["System", "ω_c", "T", "E", "Exact", "F", "Exact", "M", "Exact"];

    public static Table IdealGases()
    {
        var table = new Table([.. Headers, "Overlap"]);
        foreach (FieldCase entry in FieldCase.All.Where(entry => entry.Bare.IsFree))
        {
            RunSettings settings = entry.Settings(Method.Collapse);
            Averages averages = Timed.Run(settings, 4_000).Averages;
            double barrier = entry.Stiffening * BarrierBias.Of(settings).Energy;
            table.Add(
                Results(entry, averages).All(result => Holds(result, barrier)),
                [.. Cells(entry, averages), $"{averages.Convergence.Overlap:F2}"]);
        }

        return table;
    }

    /// <summary>The stated biases were fitted to these cases, so fixed allowances hold them as well.</summary>
    public static Table Electrons()
    {
        Table table = BiasChecks.Empty();
        foreach (FieldCase entry in FieldCase.All.Where(entry => !entry.Bare.IsFree))
        {
            bool IsPrecise(Averages so) => Results(entry, so).All(result => result.Measured.Error < 0.01);
            Averages averages = Timed.Until(entry.Settings(Method.Correlated), IsPrecise, mostSamples: 1e6).Averages;
            BiasChecks.Row row = BiasChecks.RowOf(entry, averages);
            bool agrees = row.IsWithinItsBias && Results(entry, averages).Zip([0.025, 0.025, 0.06], Holds).All(holds => holds);
            bool isSound = IsPrecise(averages) && (entry.Field > 2 || !row.IsStrongField);
            table.Add(isSound && agrees, isSound && row.IsStrongField, row.Cells);
        }

        return table;
    }

    // A bias beyond the allowance must carry the warning.
    public static Table Onset()
    {
        var table = new Table("System", "ω_c", "E above exact", "F above exact", "Warned");
        foreach ((string name, double[] fields) in new (string, double[])[]
        {
            ("2D 1+1 coulomb 1", [2, 2.5, 3, 4]), ("2D 1+1 coulomb 2", [1.5, 2, 3]), ("2D 1+1 coulomb 4", [0.9, 1.5]),
            ("2D 2 coulomb 1", [4, 5, 6]),
            ("2D 2 coulomb 2", [2.8, 4]), ("2D 2 coulomb 4", [1.75, 3]),
        })
        {
            foreach (double field in fields)
            {
                var entry = new FieldCase(TestSystem.Parse(name), field, Temperature: 0.1, 0, 0, 0, 0);
                RunSettings settings = entry.Settings(Method.Correlated);
                Verdict verdict = Judge.Point(settings, Timed.Run(settings, 1_000).Averages);
                Estimate[] excess = [.. new[] { verdict.Energy, verdict.Find("free_energy")!.Values[0] }.Select(value =>
                    new Estimate(entry.Stiffening * value.Residual!.Value, entry.Stiffening * value.Measured!.Value.Error))];
                bool warned = verdict.Warnings.Any(warning => warning.Kind == WarningKind.StrongField);
                table.Add(
                    excess.All(value => Holds((value, 0), 0.025)), warned, Benchmark.Name(entry.Bare), $"{field}", Table.Show(excess[0]),
                    Table.Show(excess[1]), warned ? "yes" : "no");
            }
        }

        return table;
    }

    /// <summary>F/T changes by the integral of E over 1/T, here by Simpson's rule over five independent points.</summary>
    public static Table Integral()
    {
        var table = new Table("System", "From T", "To T", "Change of F/T", "Integral of E");
        foreach ((string system, double hottest, double step) in new[] { ("2D 2+2 coulomb 2", 2.0, 0.5), ("1D 3+2 contact 2", 1.5, 0.5) })
        {
            double[] betas = [.. Enumerable.Range(0, 5).Select(index => hottest + index * step)], weights = [1, 4, 2, 4, 1];
            Averages[] points =
            [
                .. betas.Select(beta => Timed.Run(
                    new() { Method = Method.Correlated, System = TestSystem.Parse(system), Temperature = 1 / beta }, 2_000).Averages),
            ];
            static Estimate Sum(IEnumerable<(Estimate Value, double Factor)> terms) => new(
                terms.Sum(term => term.Factor * term.Value.Mean),
                Math.Sqrt(terms.Sum(term => Math.Pow(term.Factor * term.Value.Error!.Value, 2))));
            Estimate change =
                Sum([(points[4].Find("free_energy")!.Values[0], betas[4]), (points[0].Find("free_energy")!.Values[0], -betas[0])]);
            Estimate integral = Sum(points.Zip(weights, (point, weight) => (point.Energy, weight * step / 3)));
            table.Add(
                Holds((Sum([(change, 1), (integral, -1)]), 0), allowance: 0), Benchmark.Name(TestSystem.Parse(system)),
                $"{1 / betas[0]:0.##}",
                $"{1 / betas[4]:0.##}", Table.Show(change), Table.Show(integral));
        }

        return table;
    }

    private static bool Holds((Estimate Measured, double Exact) result, double allowance) =>
        Math.Abs(result.Measured.Mean - result.Exact) <= allowance + 3 * (result.Measured.Error ?? 0);

    /// <summary>E, F and, in a field, M, in the units of the bare trap.</summary>
    private static (Estimate Measured, double Exact)[] Results(FieldCase entry, Averages averages)
    {
        Estimate Bare(string name) =>
            averages.Find(name)!.Values[0] is var value ? new(entry.Stiffening * value.Mean, entry.Stiffening * value.Error) : default;
        (Estimate, double)[] energies = [(Bare("energy"), entry.Energy), (Bare("free_energy"), entry.FreeEnergy)];
        return entry.Field == 0 ? energies : [.. energies, (averages.Find("magnetisation")!.Values[0], entry.Magnetisation)];
    }

    private static IEnumerable<string> Cells(FieldCase entry, Averages averages) =>
        new[] { Benchmark.Name(entry.Bare with { Forces = entry.Bare.ActiveForces }), $"{entry.Field}", $"{entry.Temperature}" }
            .Concat(Results(entry, averages).SelectMany(result => new[] { Table.Show(result.Measured), $"{result.Exact:F4}" }))
            .Concat(["", ""]).Take(Headers.Length);
}
