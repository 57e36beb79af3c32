using System.Text.Json.Nodes;
using OrleansThermostat.Client.Tests.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>What earlier releases computed, and no later one may move. Never write the files in tests/reference/released again.</summary>
public sealed class ReleasedSweepTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("format-1")]
    [InlineData("format-2")]
    public async Task Report_OfAStoredSweep_HasEveryReleasedNumber(string format)
    {
        _workspace.CopyFixture(format);

        await _workspace.AssertReportIsAsReleasedAsync(format);
    }

    [Fact]
    public void Points_OfFormats1And2_KeepTheirKeysAndSeeds()
    {
        JsonNode released = JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/reference/released/plans.json")))!;
        foreach (JsonNode? entry in released["studies"]!.AsArray())
        {
            Study study = StudyText.Read((string)entry!["study"]!);

            Assert.Equal(
                entry["points"]!.AsArray().Select(point => ((string)point!["key"]!, (string)point["seed"]!)),
                study.Points().Select(point => (point.Key, $"{study.SettingsOf(point, replica: 1).Seed}")));
        }
    }
}
