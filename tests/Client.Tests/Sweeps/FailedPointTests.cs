using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

[Trait("Stage", "2")]
public sealed class FailedPointTests : IDisposable
{
    private const string Overflowing = """
        method = "correlated"
        units = "oscillator"
        temperatures = 2
        replicas = 2
        system.species = [1, 1]
        interaction.contact = [-400, 1]
        walk = { guide = "plain", every = 1 }
        run = { burn_in = 1, free_energy = false }
        """;

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("run --samples 40")]
    [InlineData("run --samples 200 --set run.target_error=0.5")]
    public async Task PointWhoseSumsOverflow_FailsWithTheReason_AndTheOtherIsWritten(string command)
    {
        Outcome outcome = (await _workspace.CallAsync(command, _workspace.Write("s.toml", Overflowing))).Expect(1);

        Assert.Contains("2 of 4 runs failed", outcome.Error);
        JsonNode points = JsonNode.Parse(File.ReadAllText(_workspace.PathOf("out/results.json")))!["points"]!;
        Assert.Null(points[0]!["energy"]!["mean"]);
        Assert.Matches(@"no longer finite after \d+ samples\. .* walk\.step", points[0]!["warnings"]!.ToJsonString());
        Assert.Equal(2, (int)points[1]!["runs_completed"]!);
        Assert.NotNull(points[1]!["energy"]!["mean"]);
    }
}
