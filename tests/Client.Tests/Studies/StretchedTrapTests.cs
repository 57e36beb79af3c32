using System.Text.Json.Nodes;
using OrleansThermostat.Client.Commands;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Units;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Studies;

public sealed class StretchedTrapTests : IDisposable
{
    private const string Dot = """
        units = "electronic"
        temperatures = "20 K"
        replicas = 2
        system = { dimensions = 2, species = [1, 1], omega = "3 meV", permittivity = 12.4 }
        run.samples = 80
        """;

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    /// <summary>One fermion has the ground energy ½√((ω_x + ω_y)² + ω_c²), and a tesla gives ħω_c = 1.7279 meV in GaAs.</summary>
    [Fact]
    public void Frequencies_AreInTheUnitOfOmega_InEveryTrapAndField()
    {
        Study study = Read(Dot, "system.omega=[2, 3]", "system.omega_y=['3000 ueV', 5]", "system.field=[0, 1]");

        Assert.Equal(["correlated"], study.Methods);
        Assert.Equal(8, study.Points().Count);
        Assert.All(study.Points(), point =>
        {
            double Given(string key) => (double)point.Parameters()[$"system.{key}"]!;
            TrapUnits units = study.TrapAt(point);
            double energy = units.Energy * new FreeGas(study.SystemOf(point)).GroundEnergy;

            Assert.Equal(double.Hypot(Given("omega") + Given("omega_y"), 1.7279 * Given("field")), energy, 1e-4);
            Assert.Equal(point.Temperature, units.Energy * study.SettingsOf(point, replica: 0).Temperature, 1e-12);
            Assert.Equal(1439.96 / 12.4, study.SystemOf(point).Forces[0].Potential(1 / units.Length) * units.Energy, 1e-3);
        });
    }

    [Fact]
    public void Axis_GivesPointsOnlyWhereTheTrapHasIt_AndARoundTrapKeepsItsDefaults()
    {
        Assert.Equal(3, Read(Dot, "system.dimensions=[2, 3]", "system.omega_z=[6, 9]").Points().Count);
        Assert.Equal(["collapse"], Read(Dot, "system.omega_y=3").Methods);
    }

    [Theory]
    [InlineData("Use the method 'correlated'", "system.omega_y=4", "method=collapse")]
    [InlineData("Use the method 'correlated'", "system.omega_y=4", "method=thermometer")]
    [InlineData("Leave walk.guide out", "system.omega_y=4", "walk.guide=plain")]
    [InlineData("Set system.dimensions to 3", "system.omega_z=4")]
    [InlineData("a factor of up to 100", "system.omega_y=400")]
    [InlineData("give 0.06 to 600 meV", "system.omega_y=12", "temperatures=0.05")]
    [InlineData("cannot tell which state", "system.omega_y=4", "temperatures=0", "system.field=1")]
    [InlineData("one α for all axes", "start.fermions=[{ alpha = [[1, 0], [2, 0]] }, { position = [1, 0] }]")]
    public void WhatCannotRun_IsRefusedWithItsRemedy(string remedy, params string[] given) =>
        Assert.Contains(remedy, Assert.Single(Problems(Dot, given)));

    [Fact]
    public void StoredSweep_KeepsItsDefaultMethod_AndIsToldTheRemedy() => Assert.Contains(
        "Set method = \"correlated\"",
        Assert.Throws<SweepRefusedException>(() => new StudyChange("dot", Read(Dot), Read(Dot, "system.omega_y=4"))).Message);

    [Fact, Trait("Stage", "2")]
    public async Task RoundSweep_ThatGainsAnAspect_KeepsItsRuns_AndEachPointHasItsOwnProfiles()
    {
        string file = _workspace.Write("dot.toml", Dot);
        JsonNode round = (await _workspace.JsonAsync("run --method correlated", file))["points"]![0]!;

        JsonArray grown = (await _workspace.JsonAsync("run --method correlated --set system.omega_y=[3,7.5]", file))["points"]!.AsArray();

        Assert.Equal(round["energy"]!.ToJsonString(), grown[0]!["energy"]!.ToJsonString());
        Assert.Equal([true, false], grown.Select(point => point!["density"] is not null));
        Assert.Equal([false, true], grown.Select(point => point!["plane_density"] is not null));
        Assert.Equal(["x", "y"], grown[1]!["axis_densities"]!.AsObject().Select(axis => axis.Key));
        Assert.StartsWith("[[0,0],[1,0],[2,0],[0,1],[3,0],", grown[1]!["occupations"]!["quanta"]!.ToJsonString());
        Assert.EndsWith(",quanta_x,quanta_y", File.ReadLines(_workspace.PathOf("out/occupations.csv")).First());

        // The final packets are written as [start] takes them.
        JsonNode final = grown[1]!["runs"]![0]!["final"]!["fermions"]!;
        Study started = Read(Dot, "system.omega_y=7.5", $"start.fermions={final.ToJsonString().Replace("\"", "").Replace(':', '=')}");
        Assert.Equal((double)final[1]!["alpha"]![1]![0]!, started.SettingsOf(started.Points()[0], 0).StartFermions[1].AlphaY.Real);
    }
}
