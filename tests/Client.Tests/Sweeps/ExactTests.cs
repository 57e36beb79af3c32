using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>The command `exact` for a few fermions, and what `run` takes of it.</summary>
public sealed class ExactTests : IDisposable
{
    private const string Dot = "units = 'oscillator'\nsystem.dimensions = 2\ninteraction.coulomb = 1.8898\n";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    // Two electrons are a singlet, and the third goes into the p shell.
    [Fact, Trait("Stage", "2")]
    public async Task GroundStates_HaveTheirSpinsAndChemicalPotentials_AndNothingThermal()
    {
        JsonNode results = await ExactAsync("temperatures = 0\nsystem.particles = [1, 2, 3]");

        JsonArray totals = results["totals"]!.AsArray();
        Assert.Equal([0.5, 0, 0.5], totals.Select(total => (double)total!["spin"]!));
        Assert.Equal([0, 0, 1], totals.Select(total => (int)total!["ground_state"]!["angular_momentum"]!));
        Assert.Equal(7.9715, totals.Sum(total => (double)total!["chemical_potential"]!["exact"]!), 3e-4);
        Assert.InRange((double)totals[2]!["energy"]!["truncation"]!, 1e-9, 1e-3);
        Assert.All(totals.Concat(results["points"]!.AsArray()), entry =>
        {
            Assert.Equal((0, null, null), ((double)entry!["temperature"]!, entry["entropy"], entry["heat_capacity"]));
            Assert.Equal(entry["energy"]!["exact"]?.ToJsonString(), entry["free_energy"]!["exact"]?.ToJsonString());
        });
    }

    [Theory]
    [InlineData("system.species = [2, 1]\nsystem.field = -1.5")]
    [InlineData("system.species = [4, 3]\nsystem.field = 0.5")]
    [InlineData("system.species = [1, 1]")]
    public async Task ColdestTemperatures_TendToTheGroundState(string system)
    {
        JsonArray points = (await ExactAsync($"temperatures = [0, 1e-12, 1e-5]\n{system}"))["points"]!.AsArray();

        double Best(JsonNode? result) => (double)(result!["exact"] ?? result["ideal"])!;
        Assert.All(points, point => Assert.Equal(Best(points[0]!["energy"]), Best(point!["energy"]), 1e-7));
        Assert.All(points.Skip(1), point => Assert.Equal(0, Best(point!["entropy"]), 1e-4));
    }

    [Fact]
    public async Task SecondCommand_SolvesNothing_AndGivesTheSameBytes()
    {
        const string Study = "temperatures = 0.05\nsystem.species = [3]\nsystem.field = 2";
        string first = (await ExactAsync(Study)).ToJsonString();
        var written = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        File.SetLastWriteTimeUtc(_workspace.PathOf(".thermostat/exact"), written);

        Assert.Equal(first, (await ExactAsync(Study)).ToJsonString());
        Assert.Equal(written, File.GetLastWriteTimeUtc(_workspace.PathOf(".thermostat/exact")));
    }

    [SkippableFact, Trait("Stage", "2")]
    public async Task Interrupt_EndsALongSolution_AndKeepsItsBlocks()
    {
        Skip.If(OperatingSystem.IsWindows());
        ChildProcess exact = _workspace.Start("exact", _workspace.Write("s.toml", $"{Dot}temperatures = 0.2\nsystem.species = [3, 3]"));
        await exact.WaitForTextAsync("Solving the exact references");

        exact.Send(Signal.Interrupt);

        (await exact.ExitAsync()).Expect(130);
        Assert.Contains("2D 6 CoulombForce(1.8898)", await File.ReadAllTextAsync(_workspace.PathOf(".thermostat/exact")));
    }

    [Fact]
    public async Task Run_TakesTheReferenceWhereItIsCheap_AndOtherwiseNamesExact()
    {
        string study = $"{Dot}temperatures = 0.2\nmethod = 'collapse'\nreplicas = 1\nrun.samples = 60\nsystem.species = [[2, 1], [3, 3]]";

        JsonArray points = (await _workspace.JsonAsync("run", _workspace.Write("s.toml", study)))["points"]!.AsArray();

        Assert.Equal(["diagonalisation", "unknown"], points.Select(point => (string?)point!["reference"]));
        Assert.Equal((0.5, 1), ((double)points[0]!["spectrum"]![0]!["spin"]!, (int)points[0]!["spectrum"]![0]!["angular_momentum"]!));
        Assert.Contains("`thermostat exact` tries it", (string?)points[1]!["why_not_exact"]);
    }

    private Task<JsonNode> ExactAsync(string keys) => _workspace.JsonAsync("exact", _workspace.Write("s.toml", Dot + keys));
}
