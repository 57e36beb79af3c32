using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Validation;

/// <summary>The collapse chain without a force in two and three dimensions, where only the barrier can bias it.</summary>
internal static class FreeGasChecks
{
    public static Table Canonical()
    {
        var table = new Table("System", "T", "Energy", "Exact", "Acceptance", "Seconds");
        foreach ((string system, int samples) in new[] { ("2D 3+3", 20_000), ("3D 10+10", 2_000), ("3D 24", 1_000) })
        {
            foreach (double temperature in new[] { 0.2, 0.5, 1, 2, 5 })
            {
                RunSettings settings = Settings(system, temperature);
                (Averages averages, double seconds) = Timed.Run(settings, samples * Math.Min(temperature + 0.2, 3));
                double exact = new FreeGas(settings.System).Energy(temperature);
                table.Add(
                    Math.Abs(averages.Energy.Mean - exact) <= 3 * averages.Energy.Error + 3e-4 * exact,
                    Benchmark.Name(settings.System), $"{temperature}", Table.Show(averages.Energy), $"{exact:F4}",
                    $"{averages.Convergence.Acceptance:F3}", $"{seconds:F0}");
            }
        }

        return table;
    }

    // At T = 0.05 the gas is in its ground state to e⁻²⁰, so all that is left is the barrier's doing.
    public static Table Barrier()
    {
        const double Temperature = 0.05;
        var table = new Table("System", "Barrier", "ΔE", "Allowed", "ΔC", "Allowed", "Largest Δp", "Allowed");
        (string, double?)[] cases =
        [
            ("1D 8", null), ("1D 24", null), ("1D 12+12", null), ("2D 3+3", null), ("2D 7", null), ("2D 10+10", null), ("2D 24", null),
            ("3D 2", null), ("3D 5", null), ("3D 11", null), ("3D 10+10", null), ("3D 24", null), ("3D 10+10", 1e-6), ("3D 24", 1e-6),
        ];
        foreach ((string system, double? barrier) in cases)
        {
            RunSettings settings = (Settings(system, Temperature) with { BurnIn = 2 }).WithDefaults();
            settings = settings with { Numerics = settings.Numerics! with { Barrier = barrier ?? settings.Numerics.Barrier } };
            Sampled point = Sampled.Run(settings, replicas: 2, length: 12);
            var gas = new FreeGas(settings.System);
            BarrierBias allowed = BarrierBias.Of(settings);
            double energy = point.Averages.Energy.Mean - gas.Energy(Temperature);
            double heatCapacity = point.Averages.HeatCapacity!.Value.Mean - gas.HeatCapacity(Temperature);
            double occupation = point.LargestDeviation(gas.Occupations(Temperature, point.Averages.Occupations.Count)).Mean;
            table.Add(
                Math.Abs(energy) <= allowed.Energy && Math.Abs(heatCapacity) <= allowed.HeatCapacity && occupation <= allowed.Occupation,
                Benchmark.Name(settings.System), $"{settings.Numerics.Barrier:0e0}", $"{energy:0.0e0}", $"{allowed.Energy:0.0e0}",
                $"{heatCapacity:0.0e0}", $"{allowed.HeatCapacity:0.0e0}", $"{occupation:0.0e0}", $"{allowed.Occupation:0.0e0}");
        }

        return table;
    }

    private static RunSettings Settings(string system, double temperature) =>
        new() { Method = Method.Collapse, Temperature = temperature, System = TestSystem.Parse(system) };
}
