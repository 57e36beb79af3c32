using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

public sealed class WalkGuideTests : IDisposable
{
    private const string StoredDot = """
        method = ["none", "correlated"]
        temperatures = 4
        replicas = 3
        system = { dimensions = 2, species = [1, 1] }
        interaction.coulomb = 1
        run = { cycles = 2, samples = 70 }
        """;

    private const string Pair = """
        method = "correlated"
        units = "oscillator"
        temperatures = [0.1, 0.5]
        replicas = 2
        system = { dimensions = 2, species = [1, 1] }
        interaction.coulomb = 2
        run.samples = 200
        """;

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task SweepOfFormat2_GoesOnWithThePlainGuide_WhenItsUnchangedFileIsRunAgain()
    {
        string file = _workspace.Write("half.toml", StoredDot);
        _workspace.CopyFixture("format-2");

        Outcome refused = await _workspace.CallAsync("run --set walk.guide=soft", file);
        JsonNode stored = await _workspace.JsonAsync("run", file), fresh = await _workspace.JsonAsync("run --name fresh", file);

        Assert.Contains("walk.guide", refused.Expect(2).Error);
        Assert.Equal(("plain", "soft"), ((string?)stored["study"]!["walk"]!["guide"], (string?)fresh["study"]!["walk"]!["guide"]));
        Assert.True((bool)stored["points"]![1]!["occupations"]!["mean_field"]!);
        Assert.False((bool)fresh["points"]![1]!["occupations"]!["mean_field"]!);
    }

    [Fact, Trait("Stage", "2")]
    public async Task Outputs_SayWhichShellsAreCorrected_AndWhenTheHeatCapacityIsNoise()
    {
        string summary = (await _workspace.CallAsync("run", _workspace.Write("pair.toml", Pair))).Expect(0).Output;

        JsonNode cold = JsonNode.Parse(File.ReadAllText(_workspace.PathOf("out/results.json")))!["points"]![0]!;
        Assert.Equal(6, (int)cold["occupations"]!["corrected_shells"]!);
        Assert.Equal(6, (int)cold["species_occupations"]![1]!["corrected_shells"]!);
        Assert.Contains("ΔE/ΔT", (string?)cold["heat_capacity"]!["note"]);
        Assert.Contains("at T = 0.1 ħω: The heat capacity's error", summary);
        Assert.Matches(@"p_5\s", summary);
        Assert.Contains("p_6*", summary);
        Assert.Equal(
            ["mean_field", .. Enumerable.Repeat("false", 6), "true"],
            File.ReadLines(_workspace.PathOf("out/occupations.csv")).Take(8).Select(line => line.Split(',')[14]));
    }

    [Fact, Trait("Stage", "2")]
    public async Task DoubtedNumbers_AreMarkedInTablesAndFigures_AndARemarkMarksNothing()
    {
        string file = _workspace.Write("pair.toml", Pair);

        string doubted = (await _workspace.CallAsync("run --samples 60", file)).Expect(0).Output;
        string figure = File.ReadAllText(_workspace.PathOf("out/plots/energy.svg"));
        JsonNode sound =
            await _workspace.JsonAsync("run --name three --temperatures 0.5,0.6 --samples 600 --set system.species=[1,1,1]", file);

        Assert.Matches(@"\n *0\.5 +2 +4\.[0-9]+\([0-9]+\)\?", doubted);
        Assert.Matches(@" [0-9](\.[0-9])?\?\s", doubted);
        Assert.Contains("in doubt", figure);
        JsonArray warnings = sound["points"]![0]!["warnings"]!.AsArray();
        Assert.Equal(["remark", "warning"], warnings.Select(warning => (string?)warning!["severity"]));
        Assert.Equal("entropy", (string?)Assert.Single(warnings[1]!["results"]!.AsArray()));
        Assert.DoesNotContain("in doubt", File.ReadAllText(_workspace.PathOf("out/plots/energy.svg")));
    }

    [Fact]
    public async Task RunsTooShortForOneSample_SaySo()
    {
        JsonNode results = await _workspace.JsonAsync("run --method thermometer --cycles 0.01 --temperatures 10 --replicas 1");

        JsonNode warning = Assert.Single(results["points"]![0]!["warnings"]!.AsArray())!;
        Assert.Equal(("no_samples", "warning"), ((string?)warning["kind"], (string?)warning["severity"]));
        Assert.Contains("run.cycles", (string?)warning["message"]);
    }
}
