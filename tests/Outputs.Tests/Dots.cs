using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Units;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Outputs.Tests;

/// <summary>Sweeps of quantum dots with made-up averages, which take no time and have values that a test can recognise.</summary>
internal static class Dots
{
    public const double Correction = 0.7;

    private static readonly PhysicalDimension Length = new(Energy: 0, Length: 1);

    /// <summary>Six electrons in GaAs with ħω = 2 meV, whose ground state has been published.</summary>
    public static Study Six { get; } = new()
    {
        Name = "dot",
        Methods = ["correlated"],
        Units = UnitSystem.Electronic,
        Mass = 0.067,
        Omega = 2,
        Dimensions = [2],
        Species = [[3, 3]],
        Coulombs = [1],
        Temperatures = [0.5, 1, 2],
    };

    /// <param name="study">Gives the points.</param>
    /// <param name="changeCloud">Is also given the temperature in ħω.</param>
    public static SweepResults Results(Study study, Func<Measurement, double, Measurement>? changeCloud = null) => Sweeps.Results(
        study,
        [
            .. study.Points().Select(point => Sweeps.Unsampled(point, RunState.Completed, replicas: 1) with
            {
                Averages = AveragesOf(study.SettingsOf(point, 0), changeCloud ?? ((cloud, _) => cloud)),
            }),
        ]);

    /// <summary>The ideal gas's, with an energy of 20 + 4T, and a cloud that is a spot opposite the fixed fermion.</summary>
    private static Averages AveragesOf(RunSettings settings, Func<Measurement, double, Measurement> changeCloud)
    {
        var gas = new FreeGas(settings.System);
        (double t, bool corrected) = (settings.Temperature, settings.Method.IsCorrelated);
        double[] radii = [.. Enumerable.Range(0, 21).Select(i => i / 4.0)], across = [.. radii[1..].Select(r => -r).Order(), .. radii];
        static Estimate[] Noisy(IEnumerable<double> values) => [.. values.Select(value => new Estimate(value, 1e-3))];
        static Axis Counting(string name, int count) => new(name, default, [.. Enumerable.Range(0, count).Select(n => (double)n)]);
        static Measurement Named(string name, PhysicalDimension dimension, IEnumerable<double> values, params Axis[] axes) =>
            new() { Name = name, Title = name.Replace('_', ' '), Dimension = dimension, Values = Noisy(values), Axes = axes };

        int species = settings.System.Species.Count;
        IEnumerable<double> shells = Enumerable.Range(0, species).SelectMany(one => gas.Occupations(t, 40, one));
        IEnumerable<double> spot = radii.SelectMany(y => across.Select(x => Math.Exp(-(x + 1) * (x + 1) - y * y)));
        return new Averages
        {
            Energy = new(20 + 4 * t, 0.01),
            HeatCapacity = new(gas.HeatCapacity(t), 0.02),
            FermionTemperature = default,
            Occupations = Noisy(gas.Occupations(t, 40)),
            Positions = radii,
            Density = Noisy(gas.Density(t, radii)),
            Convergence = new(10_000, 63, 1, 10_000, 1, null) { Acceptance = 0.8, LogWeightSpread = corrected ? 0.4 : null },
            Measurements =
            [
                Named("heat_capacity", default, [gas.HeatCapacity(t)]) with { IsMeanField = corrected },
                Named("occupations", default, gas.Occupations(t, 40), Counting("level", 40)) with { IsMeanField = corrected },
                Named("species_occupations", default, shells, Counting("species", species), Counting("level", 40)) with
                {
                    IsMeanField = corrected,
                },
                Named("mean_squared_radius", new(0, 2), [2 + t]),
                Named("pair_distances.like", new(0, -1), radii.Select(r => r * Math.Exp(-r * r / 2)), new Axis("distance", Length, radii)),
                changeCloud(Named("conditional_density", new(0, -2), spot, new Axis("y", Length, radii), new Axis("x", Length, across)), t),
                Named("fixed_radius", Length, [1]),
                .. corrected ? [Named("mean_field_energy", new(1, 0), [20 + 4 * t + Correction])] : Array.Empty<Measurement>(),
            ],
        };
    }
}
