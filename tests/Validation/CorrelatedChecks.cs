using OrleansThermostat.Physics;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Tests;
using OrleansThermostat.Physics.Tests.Observables;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Validation;

/// <summary>The method <c>correlated</c> against published and exact energies, and where it reaches its limits.</summary>
internal static class CorrelatedChecks
{
    private static readonly Benchmark TwoElectrons = Benchmark.All.Single(entry => entry.SumOfSquaredRadii is not null);

    public static Table Benchmarks(Func<Benchmark, bool> chosen)
    {
        var table = new Table("System", "T", "`correlated`", "Reference", "Source", "Spread of ln R", "Seconds");
        foreach (Benchmark reference in Benchmark.All.Where(chosen))
        {
            // A cold point's cost for each sample grows as N²/T² or faster, and a hot one's noise as T.
            (int fermions, double t) = (reference.System.Fermions, reference.Temperature);
            double samples = Math.Clamp(1e7 * Math.Min(t * t, 1) / Math.Pow(fermions, 2.7), 200, t < 0.2 ? 4_000 : 60_000);
            (Averages averages, double seconds) = Timed.Run(reference.Settings, samples);
            double allowance = Math.Max(0.02, (reference.IsGroundState ? 0.002 : 0.001) * Math.Abs(reference.Energy));
            table.Add(
                reference.Holds(averages.Energy, allowance),
                Benchmark.Name(reference.System), $"{t:0.##}", Table.Show(averages.Energy), reference.Shown, reference.Source,
                Spread(averages), $"{seconds:F0}");
        }

        return table;
    }

    public static Table Radius()
    {
        var table = new Table("Method", "Σr²", "Exact", "Off by (%)");
        double exact = TwoElectrons.SumOfSquaredRadii!.Value;
        Estimate radius =
            Timed.Run(TwoElectrons.Settings, 30_000).Averages.Find("mean_squared_radius")!.Values[0];
        Estimate excess = new(2 * radius.Mean / exact - 1, 2 * radius.Error / exact);
        table.Add(Math.Abs(excess.Mean) <= 0.01, "`correlated`", Table.Show(radius, 2), $"{exact}", Table.Show(excess, 100));
        return table;
    }

    public static Table ImpurityClouds()
    {
        var table = new Table("g", "T", "⟨x²⟩ of the single atom", "Exact", "Off by (%)");
        foreach ((double contact, double temperature, double exact) in ImpurityCloud.Exact)
        {
            RunSettings settings = Settings(Trapped.Atoms(2, 1, contact), temperature);
            Averages averages = Timed.Run(settings, temperature == 0 ? 2_000 : 30_000).Averages;
            double size = ImpurityCloud.SquaredSizeIn(averages), excess = size / exact - 1;
            table.Add(
                Math.Abs(excess) <= 0.03, Judge.Point(settings, averages).Doubts(Observable.SpeciesDensity(axis: null)),
                $"{contact}", $"{temperature}", $"{size:F3}", $"{exact:F3}", $"{100 * excess:F1}");
        }

        return table;
    }

    // What is left of the bias when the step or the labels' width is swept. The limit is that of the benchmarks.
    public static Table StepAndWidth()
    {
        const double Temperature = 0.25;
        var table = new Table("`walk.step`", "`collapse.width`", "Energy", "Above the two-body equation", "Seconds");
        RunSettings settings = Settings(TwoElectrons.System, Temperature);
        var reference = TwoElectrons with { Energy = Judge.Point(settings, null).Energy.Exact!.Value };
        foreach ((double step, double width) in new[] { (0.2, 0.5), (0.05, 0.5), (0.0125, 0.5), (0.05, 1), (0.05, 0.3) })
        {
            (Averages averages, double seconds) = Timed.Run(settings with { Walk = new() { Step = step }, LabelWidth = width }, 8_000);
            table.Add(
                reference.Holds(averages.Energy, allowance: 0.02), $"{step}", $"{width}", Table.Show(averages.Energy),
                $"{averages.Energy.Mean - reference.Energy:F4}", $"{seconds:F0}");
        }

        return table;
    }

    // Either the energy is right to 0.1, or the result says that it cannot be trusted.
    public static Table Limits()
    {
        var table = new Table("System", "T", "`correlated`", "Reference", "Spread of ln R");
        (string, double, int)[] cases =
        [
            ("2D 1+1 coulomb 30", 0.1, 2_000), ("1D 1+1 contact 30", 0.5, 2_000), ("1D 1+1 contact -10", 0.5, 1_000),
            ("1D 1+1 gaussian -20 0.7", 0.5, 2_000),
        ];
        foreach ((string system, double temperature, int samples) in cases)
        {
            RunSettings settings = Settings(TestSystem.Parse(system), temperature);
            double exact = Judge.Point(settings, null).Energy.Exact!.Value;
            Averages averages = Timed.Run(settings, samples).Averages;
            table.Add(
                Math.Abs(averages.Energy.Mean - exact) <= 0.1, averages.Convergence.WeightWarning is not null,
                Benchmark.Name(settings.System), $"{temperature}", Table.Show(averages.Energy), $"{exact:F4}", Spread(averages));
        }

        return table;
    }

    private static string Spread(Averages averages) =>
        $"{averages.Convergence.LogWeightSpread:F2}{(averages.Convergence.WeightWarning is null ? "" : ", warned")}";

    private static RunSettings Settings(FermionSystem system, double temperature) =>
        new() { Method = Method.Correlated, Temperature = temperature, System = system };
}
