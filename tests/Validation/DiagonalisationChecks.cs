using System.Diagnostics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Tests.Ensembles;

namespace OrleansThermostat.Validation;

/// <summary>The diagonalisation against independent ones.</summary>
internal static class DiagonalisationChecks
{
    public static Table ThermalAverages()
    {
        var table = new Table("N", "V₀", "Largest ΔE", "Largest Δp_n", "Largest ΔC", "Truncation estimate of E");
        foreach (var rows in ThermalReference.Rows.GroupBy(row => (row.Fermions, row.Force)))
        {
            var system = new ExactDiagonalisation(rows.Key.Fermions, rows.Key.Force);
            (ThermalReference Row, ExactEnsemble Exact)[] pairs = [.. rows.Select(row => (row, Solve(system, row.T)))];
            double energy = pairs.Max(pair => Math.Abs(pair.Exact.Energy - pair.Row.Energy));
            double heatCapacity = pairs.Max(pair => Math.Abs(pair.Exact.HeatCapacity - pair.Row.HeatCapacity));
            double occupations = pairs.Max(
                pair => pair.Exact.Occupations(pair.Row.Occupations.Length).Zip(pair.Row.Occupations, (p, q) => Math.Abs(p - q))
                    .Max());
            table.Add(
                Math.Max(energy, occupations) <= 1e-3,
                $"{rows.Key.Fermions}", $"{rows.Key.Force.Strength:F2}", $"{energy:F5}", $"{occupations:F5}", $"{heatCapacity:F4}",
                $"{pairs.Max(pair => pair.Exact.Truncation.Energy):F5}");
        }

        return table;
    }

    // Five fermions have no published value; they are here for their time.
    public static Table GroundStates()
    {
        var table = new Table("N", "g", "Ground state", "Published", "Quanta", "Seconds");
        foreach ((int fermions, double coupling, double? published) in ThermalReference.PublishedGroundStates
            .Select(state => (state.Fermions, state.Coupling, (double?)state.Energy)).Append((5, 5, null)))
        {
            var clock = Stopwatch.StartNew();
            ExactEnsemble exact = Solve(new ExactDiagonalisation(fermions, ThermalReference.PublishedForce(coupling)), 1);
            double seconds = clock.Elapsed.TotalSeconds;
            table.Add(
                seconds < 60 && (published is not { } energy || Math.Abs(exact.Levels[0] - energy) <= 3e-4),
                $"{fermions}", $"{coupling}", $"{exact.Levels[0]:F6}", $"{published:F6}", $"{exact.Truncation.Quanta}",
                $"{seconds:F1}");
        }

        return table;
    }

    private static ExactEnsemble Solve(ExactDiagonalisation system, double temperature) =>
        system.TrySolve(temperature, Effort.Thorough, out ExactEnsemble? ensemble, out string? reason)
            ? ensemble
            : throw new InvalidOperationException(reason);
}
