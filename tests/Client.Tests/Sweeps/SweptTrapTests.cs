using System.Text.Json.Nodes;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>A sweep over system.omega, where each point has units of its own.</summary>
public sealed class SweptTrapTests : IDisposable
{
    private const string Dot = """
        method = "correlated"
        units = "electronic"
        temperatures = ["20 K", "40 K"]
        system = { dimensions = 2, species = [1, 1], permittivity = 12.4 }
        """;

    private const string Atoms = """
        units = "atomic"
        temperatures = ["0.5 hbar omega", "90 nK"]
        system = { species = [1, 1], transverse_omega = "15 kHz" }
        interaction.scattering_length = { from = "-900 a0", to = "900 a0", count = 2 }
        interaction.gaussians = [{ strength = "20 nK", range = "0.8 um" }]
        run.target_energy_error = "0.2 hbar omega"
        """;

    // Nothing but the trap tells these points apart.
    private const string Bare = "method = 'collapse'\ntemperatures = [4, 8]\nsystem.fermions = 2\ninteraction.strength = 0";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory, Trait("Stage", "2")]
    [InlineData(Dot, "3 meV", "5 meV", "omega_meV")]
    [InlineData(Atoms, "1 kHz", "1.5 kHz", "omega_Hz")]
    [InlineData(Bare, "8", "4", "omega_MeV")]
    public async Task Point_EqualsTheStudyThatHasThatOneValue(string study, string first, string second, string column)
    {
        string file = _workspace.Write("s.toml", study);
        Task<JsonNode> RunAsync(string name, string omega) =>
            _workspace.JsonAsync($"run --name {name} --replicas 2 --samples 250", file, "--set", $"system.omega={omega}");

        JsonNode[] alone = [await RunAsync("first", first), await RunAsync("second", second)];
        JsonNode swept = await RunAsync("both", $"{first},{second}");

        Assert.Null(swept["trap"]!["hbar_omega"]);
        Assert.Contains(column, File.ReadLines(_workspace.PathOf("out/summary.csv")).First().Split(','));
        Assert.True(File.Exists(_workspace.PathOf("out/plots/energy.svg")));
        (JsonNode Results, JsonNode Point)[] expected =
            [.. alone.SelectMany(one => one["points"]!.AsArray().Select(point => (one, point!)))];
        Assert.Equal(expected.Length, swept["points"]!.AsArray().Count);
        foreach (((JsonNode results, JsonNode point), JsonNode? actual) in expected.Zip(swept["points"]!.AsArray()))
        {
            Assert.Equal(results["trap"]!.ToJsonString(), actual!["trap"]!.ToJsonString());
            Assert.Equal((double)results["study"]!["system"]!["omega"]!, (double)actual["parameters"]!["system.omega"]!);
            actual.AsObject().Remove("trap");
            actual["parameters"]!.AsObject().Remove("system.omega");
            Assert.Equal(point.ToJsonString(), actual.ToJsonString());
        }
    }

    [Fact]
    public void Study_IsWrittenAsItWasTyped_AndReadsBackTheSame()
    {
        Study study = Read(Atoms, "system.omega=1kHz,2kHz"), again = Read(StudyDocument.ToToml(study));

        Assert.Contains("""scattering_length = { from = "-900 a0", to = "900 a0", count = "2" }""", StudyDocument.ToToml(study));
        Assert.Equal(study.Points(), again.Points());
        Assert.Empty(StudyDocument.Differences(study, Read(Atoms.Replace("900 a0", "900bohr"), "system.omega=1000,2000")));
        Assert.Equal(
            "system.omega", Assert.Single(StudyDocument.Differences(Read(Dot, "system.omega=3,5"), Read(Dot, "system.omega=3,6"))).Key);
    }

    [Fact]
    public void Rules_HoldInEveryTrap() =>
        Assert.Contains("outside the limits", Assert.Single(Problems(Dot, "system.omega=3,500")));

    [Fact]
    public void Library_SweepsItByName()
    {
        Study study = new Study { Temperatures = [8] }.With("system.omega", 4, 16);

        Assert.Equal([2, 0.5], study.Points().Select(point => study.SettingsOf(point, 0).Temperature));
        Assert.Equal([4, 16], study.Points().Select(point => study.TrapAt(point).Energy));
        Assert.Equal(2, study.Points().DistinctBy(point => point.Key).Count());
        Assert.Contains("system.omega", Assert.Throws<ArgumentException>(() => study.With("omega", 1)).Message);
    }

    [Fact, Trait("Stage", "2")]
    public async Task Sweep_IsResumedAndExtended_LikeAnyOther()
    {
        string file = _workspace.Write("s.toml", Atoms.Replace("\"0.5 hbar omega\", ", ""));
        const string Run = "run --replicas 1 --samples 100 --set system.omega=1000,2000";
        await _workspace.JsonAsync(Run, file);

        await _workspace.JsonAsync(Run, file);
        await _workspace.JsonAsync("extend s --temperatures 60nK");
        JsonNode extended = await _workspace.JsonAsync("extend s --temperatures", "1 hbar omega");

        Assert.Equal((await _workspace.JsonAsync($"{Run} --name whole --temperatures 60,90,1hbaromega", file)).Bits(), extended.Bits());
    }
}
