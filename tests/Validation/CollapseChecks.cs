using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Ensembles;
using static OrleansThermostat.Validation.PapersTrap;

namespace OrleansThermostat.Validation;

/// <summary>The collapse thermostat and its error bars against closed forms and diagonalisation.</summary>
internal static class CollapseChecks
{
    private const int Replicas = 8;

    public static Table Occupations()
    {
        var table = new Table("T (MeV)", "Samples", "Largest Δp_n", "Autocorrelation time");
        foreach (double temperature in Temperatures)
        {
            // Errors grow with T. This many samples keep them near a quarter of the limit.
            int samples = (int)(160 * temperature * temperature) + 4000;
            var point = Sampled.Collapse(4, PairForce.None, temperature / Quantum, Replicas, samples);
            Estimate deviation = point.LargestDeviation(point.IdealOccupations);
            Convergence convergence = point.Averages.Convergence;
            table.Add(
                deviation.Mean <= 0.002, $"{temperature}", $"{convergence.Samples:N0}", Table.Show(deviation),
                $"{convergence.AutocorrelationTime:F1}");
        }

        return table;
    }

    public static Table IdealGas()
    {
        var table = new Table("N", "T (MeV)", "Energy (ħω)", "Exact", "Heat capacity", "Exact", "Distance: p_n, E, C");
        foreach (int fermions in new[] { 2, 4, 8 })
        {
            foreach (double temperature in new[] { 1, 2, 5, 10, 20, 30, 60 })
            {
                double t = temperature / Quantum;
                int samples = fermions < 8 ? 5000 : Math.Min(5000, (int)(150 * temperature));
                var point = Sampled.Collapse(fermions, PairForce.None, t, Replicas, samples);
                double[] distances = [point.OccupationDistance, point.EnergyDistance, point.HeatCapacityDistance];
                table.Add(
                    distances.Max() <= 4 && point.Averages.Convergence.Warning is null,
                    $"{fermions}", $"{temperature}", Table.Show(point.Averages.Energy), $"{point.Gas.Energy(t):F4}",
                    Table.Show(point.Averages.HeatCapacity!.Value), $"{point.Gas.HeatCapacity(t):F3}",
                    string.Join(", ", distances.Select(distance => $"{distance:F1}")));
            }
        }

        return table;
    }

    // Nothing solves this force exactly, so the check is that every run ends and the point converges.
    public static Table PapersForce()
    {
        var table = new Table("N", "T (MeV)", "Samples", "Energy (ħω)", "Ideal gas", "Largest Δp_n") { Pass = "converged" };
        foreach ((int fermions, double temperature, int samples) in Temperatures.Select(t => (4, t, 5000)).Append((16, 20, 250)))
        {
            var point = Sampled.Collapse(fermions, PairForce.Paper, temperature / Quantum, Replicas, samples);
            table.Add(
                point.Averages.Convergence.Warning is null,
                $"{fermions}", $"{temperature}", $"{point.Averages.Convergence.Samples:N0}", Table.Show(point.Averages.Energy),
                $"{point.Gas.Energy(temperature / Quantum):F3}", Table.Show(point.LargestDeviation(point.IdealOccupations)));
        }

        return table;
    }

    public static Table MeanField()
    {
        var table = new Table("N", "V₀", "T", "Energy above exact (%)", "Largest Δp_n", "Heat capacity", "Exact")
        {
            Pass = "within its limit",
        };
        foreach (ThermalReference row in ThermalReference.Rows)
        {
            var point = Sampled.Collapse(row.Fermions, row.Force, row.T, Replicas, (int)(12_800 * row.T * row.T));
            Estimate excess = new(point.Averages.Energy.Mean / row.Energy - 1, point.Averages.Energy.Error / row.Energy);
            Estimate deviation = point.LargestDeviation(row.Occupations);
            table.Add(
                Math.Abs(excess.Mean) <= row.MeanFieldLimit.Energy && deviation.Mean <= row.MeanFieldLimit.Occupation,
                $"{row.Fermions}", $"{row.V0:F2}", $"{row.T}", Table.Show(excess, 100), Table.Show(deviation),
                Table.Show(point.Averages.HeatCapacity!.Value), $"{row.HeatCapacity:F3}");
        }

        return table;
    }

    public static Table HardForces()
    {
        var table = new Table("V₀", "r₀", "Energy", "Two-body equation", "Too high by (%)", "The force's energy, over the true one");
        foreach (PairForce force in new PairForce[] { new(3.99, 0.7), new(10, 0.7), new(50, 0.7), PairForce.Paper, new(5e7, 0.001) })
        {
            var point = Sampled.Collapse(2, force, temperature: 0.05, replicas: 4, samples: 150);
            Verdict verdict = Judge.Point(point.Settings, point.Averages);
            (double energy, double exact) = (point.Averages.Energy.Mean, verdict.Energy.Exact!.Value);
            table.Add(
                agrees: false, verdict.Warnings.Any(warning => warning.Kind == WarningKind.MeanField),
                $"{force.Strength:#,0.##}", $"{force.Range}", $"{energy:F5}", $"{exact:F5}", $"{100 * (energy / exact - 1):F2}",
                $"{(energy - 2) / (exact - 2):F1}");
        }

        return table;
    }

    public static Table Coverage()
    {
        var table = new Table("T (MeV)", "Replicas × samples", "Energy covered", "Heat capacity covered", "Warnings");
        (double, int, int)[] cases = [(10, 1, 2000), (10, 8, 300), (30, 1, 3000), (30, 8, 400)];
        foreach ((double temperature, int replicas, int samples) in cases)
        {
            double t = temperature / Quantum;
            Sampled[] points =
                [.. Enumerable.Range(1, 200).AsParallel()
                    .Select(seed => Sampled.Collapse(4, PairForce.None, t, replicas, samples, seed))];
            double energy = Percent(points, point => Covers(point.Averages.Energy, point.Gas.Energy(t)));
            double heatCapacity = Percent(points, point => Covers(point.Averages.HeatCapacity!.Value, point.Gas.HeatCapacity(t)));
            double warnings = Percent(points, point => point.Averages.Convergence.Warning is not null);
            table.Add(energy is >= 90 and <= 99, $"{temperature}", $"{replicas} × {samples}", $"{energy} %", $"{heatCapacity} %",
                $"{warnings} %");
        }

        return table;
    }

    private static bool Covers(Estimate estimate, double truth) => Math.Abs(estimate.Mean - truth) <= 1.96 * estimate.Error;

    private static double Percent(Sampled[] points, Func<Sampled, bool> condition) =>
        100.0 * points.Count(condition) / points.Length;
}
