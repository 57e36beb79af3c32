using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Validation;

/// <summary>The collapse chain for interacting dots and atoms, against an independent program and against path integrals.</summary>
internal static class SystemChecks
{
    // The mean-field energies of benchmarks/baseline/systems with labels of width 0.5, and the errors of those runs' corrected ones.
    private static readonly (string System, double T, double Energy, double Error)[] Baseline =
    [
        ("1D 4 gaussian 3.99 0.7071068", 0.25, 9.860, 0.002), ("1D 2+2 gaussian 3 0.7", 0.5, 8.237, 0.006),
        ("1D 2+2 gaussian -2 0.7", 0.5, 0.963, 0.004), ("1D 1+1 contact 2.8", 0.25, 1.911, 0.013),
        ("1D 3+3 contact -0.4", 0.1, 8.190, 0.002),
        ("2D 2+1 gaussian 4 0.9", 0.5, 6.460, 0.005), ("2D 1+1 coulomb 1", 0.5, 3.771, 0.002), ("2D 3+3 coulomb 1", 0.1, 20.838, 0.010),
        ("2D 6+6 coulomb 1", 0.1, 67.163, 0.03), ("3D 4+4 coulomb 1", 0.1, 33.038, 0.014), ("2D 3 coulomb 0.5", 1, 8.719, 0.008),
        ("2D 6 coulomb 0.5", 1, 22.847, 0.012), ("2D 6 coulomb 0.5", 0.5, 19.500, 0.007), ("2D 10 coulomb 0.5", 1, 48.32, 0.04),
        ("3D 6 coulomb 0.5", 2.0 / 3, 22.825, 0.013),
    ];

    public static Table MeanField()
    {
        var table = new Table("System", "T", "Energy", "C++", "Acceptance") { Pass = "as C++" };
        foreach ((string text, double temperature, double energy, double error) in Baseline)
        {
            var reference = new Benchmark(TestSystem.Parse(text), temperature, energy, error, IsGroundState: false, "C++");
            Averages averages = Run(reference, width: 0.5).Averages;
            table.Add(
                reference.Holds(averages.Energy, allowance: 0.0005),
                Benchmark.Name(reference.System), $"{temperature:0.##}", Table.Show(averages.Energy), $"{energy:0.000}",
                $"{averages.Convergence.Acceptance:F2}");
        }

        return table;
    }

    public static Table PathIntegrals()
    {
        var table = new Table("System", "T", "Energy", "Path integrals", "Acceptance", "Seconds");
        foreach (Benchmark reference in Benchmark.All.Where(entry => entry.Source == "pimc"))
        {
            (Averages averages, double seconds) = Run(reference, width: null);
            table.Add(
                reference.Holds(averages.Energy, allowance: 0.003 * reference.Energy),
                Benchmark.Name(reference.System), $"{reference.Temperature:0.##}", Table.Show(averages.Energy), reference.Shown,
                $"{averages.Convergence.Acceptance:F2}", $"{seconds:F0}");
        }

        return table;
    }

    // A sample's cost grows steeply with the fermions, and its noise with the temperature.
    private static Timed Run(Benchmark reference, double? width) => Timed.Run(
        new RunSettings { Method = Method.Collapse, Temperature = reference.Temperature, System = reference.System, LabelWidth = width },
        samples: Math.Min(1e5, 6e6 * Math.Min(reference.Temperature, 2) / Math.Pow(reference.System.Fermions, 3)));
}
