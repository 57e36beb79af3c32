using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>What earlier releases computed, and no later one may move. Never write the files in tests/reference/released again.</summary>
public sealed class ReleasedSweepTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [MemberData(nameof(Fixture.All), MemberType = typeof(Fixture))]
    public async Task Report_OfAStoredSweep_HasEveryReleasedNumber(string format)
    {
        _workspace.CopyFixture(format);

        await _workspace.AssertReportIsAsReleasedAsync(format);
    }

    /// <summary>These hold each kind of point that format 4 brought, a ground state in mid-search, and a packed sweep.</summary>
    [Theory, Trait("Stage", "2")]
    [InlineData("format-4-atoms")]
    [InlineData("format-4-ground")]
    [InlineData("format-4-large")]
    [InlineData("format-4-shots")]
    [InlineData("format-4-space")]
    [InlineData("format-4-stretched")]
    public async Task SweepOfFormat4_IsFinishedByItsUnchangedFile_FromItsStoredRuns(string fixture)
    {
        _workspace.CopyFixture(fixture);

        JsonNode finished = await _workspace.JsonAsync("run", Fixture.ReleasedFile(fixture, "half.toml"));

        int? shots = (int?)finished["study"]!["run"]!["shots"];
        Assert.Contains("earlier", finished["provenance"]!["machines"]!.AsArray().Select(machine => (string?)machine));
        Assert.All(finished["points"]!.AsArray(), point =>
        {
            Assert.Equal(2, (int)point!["runs_completed"]!);
            Assert.Equal(shots, (int?)point["shots"]);
        });
    }

    /// <summary>The sweep began in one trap at 10 and 20 MeV. Its edit added a trap, and set the colder point aside.</summary>
    [Fact]
    public async Task PointsThatFormat3Revised_GoOnUnderTheKeysOfTheirFirstStudy()
    {
        const string SetAside = "7e9dc072b255143a", Kept = "629047f2a15e13d9";
        _workspace.CopyFixture("format-3-revised");

        JsonNode results = await _workspace.JsonAsync("extend half --temperatures 10");

        string[] checkpoints = Directory.GetFiles(_workspace.PathOf(".thermostat/runs"), "*-1", SearchOption.AllDirectories);
        string[] keys = [.. checkpoints.Select(file => Path.GetFileName(file)[..^2])];
        Assert.Equal(4, results["points"]!.AsArray().Count);
        Assert.Equal(4, keys.Length);
        Assert.Contains(SetAside, keys);
        Assert.Contains(Kept, keys);
    }
}
