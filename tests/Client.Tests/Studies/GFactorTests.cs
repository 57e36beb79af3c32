using System.Text.Json.Nodes;
using OrleansThermostat.Client.Commands;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>The g-factor enters no run, so it is free to change and may be a list.</summary>
public sealed class GFactorTests
{
    private const string Dot = """
        method = "collapse"
        units = "electronic"
        temperatures = "20 K"
        replicas = 2
        system = { dimensions = 2, particles = 1, field = "2 T" }
        run.samples = 100
        """;

    [Theory]
    [InlineData("-0.44", -0.44)]
    [InlineData("[0, -0.44]", 0.0, -0.44)]
    [InlineData("{ from = -1, to = 1, count = 3 }", -1.0, 0.0, 1.0)]
    public void Values_GiveNoPoints_AndTheReleasedPropertyIsTheFirst(string typed, params double[] values)
    {
        Study study = Read(Dot, $"system.g_factor={typed}");

        Assert.Equal(values, study.GFactors);
        Assert.Equal(values[0], study.GFactor);
        Assert.Equal(Read(Dot).Points(), study.Points());
        Assert.Equal([7.0], (study with { GFactor = 7 }).GFactors);
        Assert.Empty((study with { GFactor = null }).GFactors);
    }

    [Theory]
    [InlineData(null, "-0.44", false)]
    [InlineData("-0.44", "[2, -0.44]", false)]
    [InlineData("-0.44", null, false)]
    [InlineData("[2, -0.44]", "-0.44", true)]
    [InlineData(null, "0", true)]
    public void StoredSweep_TakesAnyOther_AndKeepsItsPoints(string? stored, string? wanted, bool asksNothingNew)
    {
        static Study With(string? gFactors) => gFactors is null ? Read(Dot) : Read(Dot, $"system.g_factor={gFactors}");

        var change = new StudyChange("dot", With(stored), With(wanted));

        Assert.Equal(With(wanted).GFactors, change.Revised.GFactors);
        Assert.Equal((asksNothingNew, 0), (change.AsksNothingNew, change.PointsLeftOut));
        Assert.Empty(change.Notes());
    }

    [Fact, Trait("Stage", "2")]
    public async Task FinishedSweep_GainsOne_AndItsSpinLowersTheFreeEnergy()
    {
        const double Temperature = 20 * 0.0861733, Zeeman = 10 * 0.0578838 * 2;
        static double FreeEnergy(JsonNode results) => (double)results["totals"]![0]!["free_energy"]!["mean"]!;
        using var workspace = new Workspace();
        string file = workspace.Write("dot.toml", Dot);

        JsonNode without = await workspace.JsonAsync("run", file), with = await workspace.JsonAsync("run --set system.g_factor=-10", file);

        Assert.Equal(-Temperature * Math.Log(Math.Cosh(Zeeman / 2 / Temperature)), FreeEnergy(with) - FreeEnergy(without), 1e-5);
        Assert.Equal(without["points"]![0]!["energy"]!.ToJsonString(), with["points"]![0]!["energy"]!.ToJsonString());
        JsonNode extended = await workspace.JsonAsync("extend dot --set system.g_factor=2");
        Assert.Equal("[-10,2]", extended["study"]!["system"]!["g_factor"]!.ToJsonString());
    }

    [Theory]
    [InlineData("system.field=2", true)]
    [InlineData("system.field=0", false)]
    [InlineData("system.g_factor=0", false)]
    public void Field_OnSpinsWithoutOne_GetsANote(string assignment, bool isNoted)
    {
        StudyReader reader = new StudyReader().AddText(Dot, "s.toml").AddAssignment(assignment);

        reader.Resolve();

        Assert.Equal(isNoted, reader.Notes.Exists(note => note.Contains("without system.g_factor", StringComparison.Ordinal)));
    }

    [Fact]
    public void NamelessStudy_KeepsItsName_AndKnowsTheOneThatAReleaseGaveIt()
    {

        Study study = Piped($"{Dot}\nsystem.g_factor = -0.44");

        Assert.Equal(Piped(Dot).Name, study.Name);
        Assert.Equal("study-4b5d98cbb368", SweepName.AsReleased(study));
    }
}
