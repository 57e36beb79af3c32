using MathNet.Numerics.Statistics;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;
using static OrleansThermostat.Validation.PapersTrap;

namespace OrleansThermostat.Validation;

/// <summary>The paper's thermostat against the C++ program in benchmarks/baseline, which shares no code with it.</summary>
internal static class ThermometerChecks
{
    // That program's results for 48 runs of 400 cycles; temperatures in MeV.
    private static readonly (double T, double Thermometer, double Fermions, double Deviation)[] Baseline =
        [(5, 5.2, 4.2, 0.147), (10, 10.4, 10.1, 0.116), (20, 20.9, 20.5, 0.048), (30, 31.5, 31.5, 0.035)];

    public static Table PapersStudy()
    {
        var table = new Table("T (MeV)", "Thermometer (MeV)", "C++", "Fermions (MeV)", "C++", "Largest Δp_n", "C++")
        {
            Pass = "as C++",
        };
        foreach (var row in Baseline)
        {
            var point =
                Sampled.Run(new RunSettings { Method = Method.Thermometer, Temperature = row.T / Quantum }, replicas: 48, 400);
            Estimate thermometer = point.Averages.ThermometerTemperature!.Value, fermions = point.Averages.FermionTemperature;
            Estimate deviation = point.LargestDeviation(point.IdealOccupations);
            table.Add(
                Agrees(thermometer, row.Thermometer / Quantum, 0.05 / Quantum)
                && Agrees(fermions, row.Fermions / Quantum, 0.05 / Quantum)
                && Agrees(deviation, row.Deviation, 0.0005),
                $"{row.T}", Table.Show(thermometer, Quantum), $"{row.Thermometer}", Table.Show(fermions, Quantum), $"{row.Fermions}",
                Table.Show(deviation), $"{row.Deviation}");
        }

        return table;
    }

    /// <summary>What one run of the paper's length at 10 MeV can show, beside the same runs together and beside correlated.</summary>
    public static Table SingleRuns()
    {
        const int Runs = 40, Cycles = 400, Samples = 5_000;
        var table = new Table("Method", "Runs", "Best run", "Median", "Worst run", "All together");
        foreach ((Method method, int length) in new[] { (Method.Thermometer, Cycles), (Method.Correlated, Samples) })
        {
            var settings = new RunSettings { Method = method, Temperature = 10 / Quantum };
            Simulation[] runs = Sampled.Start(settings, Runs, length, seed: 1);
            Estimate Deviation(Averages averages)
            {
                var point = new Sampled(settings, averages);
                return point.LargestDeviation(point.IdealOccupations);
            }

            Averages all = Sampled.Advance(settings, runs, length);
            double[] single = [.. runs.Select(run => Deviation(Reduction.Of(settings, [run.Record()])!).Mean).Order()];
            Estimate together = Deviation(all);
            table.Add(
                agrees: together.Mean <= 3e-4 + 4 * together.Error,
                isWarnedOf: Judge.Point(settings, all).Warnings.Any(warning => warning.Kind == WarningKind.BiasedRange),
                $"`{method.Name}`", $"{Runs} × {length} {method.Length.Name}", $"{single[0]:F3}", $"{single.Median():F3}",
                $"{single[^1]:F3}", Table.Show(together));
        }

        return table;
    }

    // Three standard errors of the difference: the baseline's figures are as noisy as ours, and rounded.
    private static bool Agrees(Estimate ours, double theirs, double rounding) =>
        Math.Abs(ours.Mean - theirs) <= 3 * Math.Sqrt(2) * ours.Error + rounding;
}
