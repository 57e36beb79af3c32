using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>A temperature of 0 and system.largest_spin, through the command.</summary>
public sealed class GroundStateTests : IDisposable
{
    private const string Dot = """
        units = "oscillator"
        temperatures = 0
        replicas = 2
        system = { dimensions = 2, particles = [1, 2, 3, 4] }
        interaction.coulomb = 1
        run.samples = 100
        """;

    private const string Pair = """
        units = "oscillator"
        temperatures = 0
        replicas = 2
        system = { dimensions = 2, species = [1, 1] }
        interaction.coulomb = 1
        run.samples = 100
        """;

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact, Trait("Stage", "2")]
    public async Task Particles_GetHundsSpins_AndALargerSpinOnlyAddsRuns()
    {
        string file = _workspace.Write("dot.toml", Dot);
        static string[] Kinds(JsonNode? total) => [.. total!["warnings"]!.AsArray().Select(warning => (string)warning!["kind"]!)];

        JsonNode cut = await _workspace.JsonAsync("run --name grown --set system.largest_spin=0.5", file);
        JsonNode grown = await _workspace.JsonAsync("run --name grown --set system.largest_spin=2", file);

        Assert.Equal((4, 8), (cut["points"]!.AsArray().Count, grown["points"]!.AsArray().Count));
        Assert.Contains("sectors_cut", Kinds(cut["totals"]![3]));
        Assert.All(grown["totals"]!.AsArray(), total => Assert.DoesNotContain("sectors_cut", Kinds(total)));
        Assert.Equal([0.5, 0, 0.5, 1], grown["totals"]!.AsArray().Select(total => (double?)total!["spin"]));
        Assert.Equal((await _workspace.JsonAsync("run", file)).Bits(), grown.Bits());

        // E(1) = 1 has no error, and E(2) = 3 is Taut's closed form.
        JsonNode addition = grown["totals"]![0]!["addition_energy"]!;
        Assert.Equal((double)grown["totals"]![1]!["energy"]!["error"]!, (double)addition["error"]!, 1e-9);
        Assert.Equal(1, (double)addition["mean"]!, 0.002 + 4 * (double)addition["error"]!);
    }

    [Fact]
    public async Task LargestSpin_WhenWarm_WarnsIfTheLastSectorIsLikely()
    {
        JsonArray totals = (await _workspace.JsonAsync(
            "exact --set interaction.coulomb=0 --set system.particles=4 --set system.largest_spin=1 --temperatures 0.1,0",
            _workspace.Write("dot.toml", Dot)))["totals"]!.AsArray();

        Assert.All(totals, total => Assert.Equal(2, total!["sectors"]!.AsArray().Count));
        Assert.All(totals, total => Assert.Contains("Raise that key to 2", (string)total!["warnings"]![0]!["message"]!));
    }

    [Fact, Trait("Stage", "2")]
    public async Task Sweep_ThatGainsLengthReplicasAndATemperature_HasTheBitsOfOneStartedSo()
    {
        string file = _workspace.Write("pair.toml", Pair);
        await _workspace.JsonAsync("run --name grown --samples 30 --replicas 1", file);

        JsonNode grown = await _workspace.JsonAsync("extend grown --samples 100 --replicas 2 --temperatures 0.5");

        Assert.Equal((await _workspace.JsonAsync("run --temperatures 0,0.5", file)).Bits(), grown.Bits());
    }

    [Fact]
    public async Task Target_OnTheEnergy_StopsIt_AndOneOnTheOccupationsGetsANote()
    {
        string targets = "--set run.target_energy_error=0.001 --set run.target_error=0.01";

        Outcome run = await _workspace.CallAsync($"run --json --samples 100000 {targets}", _workspace.Write("pair.toml", Pair));

        JsonNode point = run.Expect(0).Json["points"]![0]!;
        Assert.InRange((double)point["energy"]!["error"]!, 0, 0.001);
        Assert.InRange((double)point["runs"]![0]!["length"]!, 100, 5_000);
        Assert.Contains("not measured at T = 0", run.Error);
    }

    [Theory]
    [InlineData("system.field=1", "`thermostat exact` gives it")]
    [InlineData("method=collapse", "only the method correlated")]
    [InlineData("temperatures=0,0.002,1,2", "Give 0 for the ground state")]
    [InlineData("walk.guide=plain", "needs the soft guide")]
    public async Task Study_ThatNoWalkCanServe_IsRefusedWithTheRemedy(string assignment, string words)
    {
        Outcome refused = await _workspace.CallAsync($"run --set {assignment}", _workspace.Write("pair.toml", Pair));

        Assert.Contains(words, refused.Expect(2).Error);
    }

    [Fact]
    public async Task StoredSweep_OfTheDefaultMethod_IsNotTurnedIntoAnotherByAZero()
    {
        await _workspace.JsonAsync("run --name warm --temperatures 1", _workspace.Write("pair.toml", Pair));

        Outcome refused = await _workspace.CallAsync("extend warm --temperatures 0");

        Assert.Contains("has the method collapse, and keeps it", refused.Expect(2).Error);
    }
}
