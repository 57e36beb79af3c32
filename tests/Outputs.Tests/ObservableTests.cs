using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Folder;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Outputs.Tests;

/// <summary>The outputs carry observables that they have never heard of.</summary>
public sealed class ObservableTests : IDisposable
{
    // ħω in MeV, and the oscillator length in fm.
    private const double Quantum = 8;
    private const double Length = 2.276715;

    private static readonly Axis Gap = new("gap", new(Energy: 0, Length: 1), [0.5, 1.5]);

    private static readonly SweepResults Results = Sweeps.Canonical(new Study { Methods = ["collapse"] }, averages => averages with
    {
        Measurements =
        [
            new() { Name = "stiffness", Title = "Stiffness", Dimension = new(1, -2), Values = [new(3, 0.5)], IsMeanField = true },
            new() { Name = "ripples.slow", Title = "Slow", Dimension = new(0, -1), Axes = [Gap], Values = [new(1, 0.1), new(2, null)] },
            new() { Name = "ripples.fast", Title = "Fast", Axes = [Gap], Values = [new(5, 0.1), new(6, 0.1)] },
            new()
            {
                Name = "weave", Title = "Weave", Axes = [Gap, new("turn", default, [0, 1, 2])],
                Values = [.. Enumerable.Range(0, 6).Select(i => new Estimate(i, 0.1))],
            },
        ],
    });

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void Json_HoldsThemByNameAndShapeInTheStudysUnits()
    {
        JsonNode point = Results.Json()["points"]![0]!;

        Assert.Equal(3 * Quantum / (Length * Length), (double)point["stiffness"]!["mean"]!, 1e-5);
        Assert.Equal(0.5 * Quantum / (Length * Length), (double)point["stiffness"]!["error"]!, 1e-5);
        Assert.True((bool)point["stiffness"]!["mean_field"]!);
        Assert.Equal(1.5 * Length, point["ripples"]!["slow"]!["gap"].Numbers()[1], 1e-5);
        Assert.Equal(2 / Length, point["ripples"]!["slow"]!["mean"].Numbers()[1], 1e-5);
        Assert.Null(point["ripples"]!["slow"]!["error"]![1]);
        Assert.Equal([5, 6], point["ripples"]!["fast"]!["mean"].Numbers());
        Assert.Equal([3, 4, 5], point["weave"]!["mean"]![1].Numbers());
        Assert.Equal([0, 1, 2], point["weave"]!["turn"].Numbers());
        Assert.Null(point["occupations"]!["level"]);
    }

    [Fact]
    public void TablesAndFigures_HoldThemToo()
    {
        OutputFolder.Write(Results, _workspace.Folder);

        Dictionary<string, string> point = _workspace.Rows("summary.csv")[0], cell = _workspace.Rows("weave.csv")[4];
        Assert.Equal(3 * Quantum / (Length * Length), point["stiffness_MeV_per_fm2"].Number(), 1e-5);
        Assert.Equal("stiffness", point["mean_field"]);
        Assert.Equal(2 / Length, _workspace.Rows("ripples_slow.csv")[1]["ripples_slow_per_fm"].Number(), 1e-5);
        Assert.Equal(("1", "4"), (cell["turn"], cell["weave"]));
        Assert.Equal(1.5 * Length, cell["gap_fm"].Number(), 1e-5);
        Assert.All(new[] { "stiffness", "ripples-slow" }, name => Assert.True(File.Exists(_workspace.PathOf($"plots/{name}.svg"))));
    }

    [Fact]
    public void TheirTables_LeaveWithTheOutputsThatTheyBelongTo()
    {
        OutputFolder.Write(Results, _workspace.PathOf("t"));

        OutputFolder.Write(Sweeps.Canonical(Sweeps.FreeGas, day: 2), _workspace.PathOf("t"));

        Assert.Equal((false, true), (File.Exists(_workspace.PathOf("t/weave.csv")), File.Exists(_workspace.PathOf("t.1/weave.csv"))));
    }

    [Theory]
    [InlineData("summary.csv", "runs_completed,runs_failed,reference,energy_MeV,energy_error_MeV,energy_ideal_MeV,energy_exact_MeV,"
        + "energy_distance_sigma,heat_capacity_kB,heat_capacity_error_kB,heat_capacity_ideal_kB,heat_capacity_exact_kB,"
        + "heat_capacity_distance_sigma,occupation_largest_residual,occupation_distance_sigma,fermion_temperature_MeV,"
        + "fermion_temperature_error_MeV,thermometer_temperature_MeV,thermometer_temperature_error_MeV,samples,"
        + "autocorrelation_time_samples,effective_samples,r_hat,warnings")]
    [InlineData("occupations.csv", "level,occupation,occupation_error,occupation_ideal,occupation_exact")]
    [InlineData("density.csv", "position_fm,density_per_fm,density_error_per_fm,density_ideal_per_fm,density_exact_per_fm")]
    [InlineData("timeseries.csv", "replica,sample,time_cycles,time_fm_per_c,energy_MeV,fermion_temperature_MeV,"
        + "fermion_temperature_running_MeV,thermometer_temperature_MeV,thermometer_temperature_running_MeV,p0,p3,p6")]
    public void ReleasedColumns_KeepTheirNamesAndPlaces(string file, string columns)
    {
        OutputFolder.Write(Results, _workspace.Folder);

        Assert.StartsWith(
            $"method,fermions,strength_hbar_omega,coupling_oscillator_units,gain,temperature_MeV,{columns},",
            File.ReadLines(_workspace.PathOf(file)).First() + ",");
    }
}
