using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>Sweeps over system.particles and system.field, through the command.</summary>
public sealed class SpinSumTests : IDisposable
{
    private const string Dot = """
        units = "electronic"
        temperatures = ["10 K", "20 K"]
        replicas = 2
        system = { dimensions = 2, particles = [1, 2], permittivity = 12.4, field = ["0 T", "2000 mT"], g_factor = -10 }
        run.samples = 120
        """;

    private const string Pair = """
        method = "correlated"
        units = "oscillator"
        temperatures = 0.25
        replicas = 2
        system = { dimensions = 2, species = [1, 1] }
        interaction.coulomb = 1
        run.samples = 100
        """;

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact, Trait("Stage", "2")]
    public async Task Particles_TooShortForAnyTotal_StillPrintTheirSectors()
    {
        string study = _workspace.Write("dot.toml", """
            units = "electronic"
            temperatures = "5 K"
            system = { dimensions = 2, particles = [3, 4], permittivity = 12.4 }
            """);

        Outcome outcome = await _workspace.RunAsync("run", study, "--samples", "2", "--replicas", "1", "--set", "run.burn_in=1");

        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains("3+1", outcome.Output, StringComparison.Ordinal);
    }

    [Fact, Trait("Stage", "2")]
    public async Task Particles_RunEverySector_AndTheirTotalsAreTheExactOnes()
    {
        JsonNode results = await _workspace.JsonAsync("run --samples 400", _workspace.Write("dot.toml", Dot));

        JsonArray totals = results["totals"]!.AsArray();
        Assert.Equal((3 * 4, 2 * 4), (results["points"]!.AsArray().Count, totals.Count));
        Assert.Equal("correlated", (string?)totals[0]!["method"]);
        Assert.Equal(["[1,1]", "[2]"], totals[^1]!["sectors"]!.AsArray().Select(sector => sector!["species"]!.ToJsonString()));
        Assert.All(totals, total =>
        {
            Assert.Equal(1, total!["sectors"]!.AsArray().Sum(sector => (double)sector!["probability"]!["mean"]!), 1e-12);
            Assert.Equal((int)total["parameters"]!["system.particles"]! == 1, total["addition_energy"] is not null);
            Assert.All(new[] { total["energy"]!, total["free_energy"]!, total["chemical_potential"]! }, value =>
                Assert.Equal((double)value["exact"]!, (double)value["mean"]!, 0.025 * 3 + 4 * (double)value["error"]!));
        });
        Assert.Equal(1 + totals.Count, File.ReadLines(_workspace.PathOf("out/totals.csv")).Count());
        Assert.All(
            ["addition-spectrum", "sectors-by-field", "chemical-potentials", "total-entropy", "sectors"],
            figure => Assert.Equal(figure != "addition-spectrum", File.Exists(_workspace.PathOf($"out/plots/{figure}.svg"))));
    }

    /// <summary>One GaAs electron at 2 T and 20 K: the two modes of Fock and Darwin, and a spin.</summary>
    [Fact, Trait("Stage", "2")]
    public async Task Exact_InTeslaAndKelvin_GivesTheClosedFormOfOneElectron()
    {
        const double Temperature = 20 * 0.0861733, Cyclotron = 2 * 0.115768 / 0.067, Zeeman = 10 * 0.0578838 * 2;
        double trap = double.Hypot(3, Cyclotron / 2);
        double free = Temperature * Math.Log(
            4 * Math.Sinh((trap - Cyclotron / 2) / 2 / Temperature) * Math.Sinh((trap + Cyclotron / 2) / 2 / Temperature)
            / (2 * Math.Cosh(Zeeman / 2 / Temperature)));

        JsonNode results = (await InProcess.CallAsync(
            "exact", _workspace.Write("dot.toml", Dot), "--json", "--out", _workspace.PathOf("out"))).Expect(0).Json;

        Assert.Equal(free, (double)results["totals"]![3]!["free_energy"]!["exact"]!, 1e-4);
    }

    /// <summary>From reference/field.json.</summary>
    [Fact]
    public async Task Field_InOscillatorUnits_GivesResultsInThoseOfTheBareTrap()
    {
        JsonNode point = (await _workspace.JsonAsync("run --set system.field=2", _workspace.Write("pair.toml", Pair)))["points"]![0]!;

        Assert.Equal(4.16873, (double)point["energy"]!["exact"]!, 1e-4);
        Assert.Equal(3.709187, (double)point["free_energy"]!["exact"]!, 1e-4);
        Assert.Equal(-0.64011, (double)point["magnetisation"]!["exact"]!, 1e-4);
        Assert.Equal((0.5 * 1.232394 + 0.64011) / (0.25 * 2) / 2, (double)point["mean_squared_radius"]!["exact"]!, 1e-4);
        Assert.True((bool)point["angular_momentum"]!["mean_field"]!);
        Assert.InRange((double)point["convergence"]!["overlap"]!, 0.5, 1);
    }

    [Fact, Trait("Stage", "2")]
    public async Task FieldOfZero_GivesTheBitsOfAStudyWithoutIt()
    {
        string file = _workspace.Write("pair.toml", Pair);

        JsonNode without = await _workspace.JsonAsync("run", file),
        with = await _workspace.JsonAsync("run --name zero --set system.field=0", file);

        Assert.True(with["points"]![0]!["parameters"]!.AsObject().Remove("system.field"));
        Assert.Equal(without.Bits(), with.Bits());
    }

    [Fact, Trait("Stage", "2")]
    public async Task ExtendedSweep_HasTheBitsOfOneStartedAtThatSize()
    {
        string file = _workspace.Write("dot.toml", Dot);
        await _workspace.JsonAsync("run --name grown --samples 70 --replicas 1 --temperatures 10K", file);

        JsonNode grown = await _workspace.JsonAsync("extend grown --samples 120 --replicas 2 --temperatures 20K");

        JsonNode straight = await _workspace.JsonAsync("run", file);
        Assert.Equal((straight.Bits(), straight["totals"]!.ToJsonString()), (grown.Bits(), grown["totals"]!.ToJsonString()));
    }

    [Theory]
    [InlineData("system.dimensions=3", "A magnetic field needs two dimensions")]
    [InlineData("system.species=[1,1]", "gives the fermions already")]
    [InlineData("system.fermions=2", "gives the fermions already")]
    [InlineData("run.free_energy=false", "weighed by their free energies")]
    [InlineData("method=none", "weighed by their free energies")]
    [InlineData("system.field=50", "too strong")]
    [InlineData("system.field=2G", "T, tesla, mT")]
    public async Task Study_ThatCannotBeSummed_IsRefusedWithTheReason(string assignment, string words) =>
        Assert.Contains(words, (await _workspace.CallAsync($"run --set {assignment}", _workspace.Write("dot.toml", Dot))).Expect(2).Error);
}
