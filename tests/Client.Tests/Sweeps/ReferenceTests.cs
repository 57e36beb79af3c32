using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>What the commands do with the references that take time to solve.</summary>
public sealed class ReferenceTests : IDisposable
{
    private const string Pair = "--name s --method collapse --temperatures 1 --set units=oscillator --set system.species=1,1";
    private const string Brief = "--replicas 1 --samples 12 --set run.burn_in=1 --set run.free_energy=false";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData($"exact {Pair} --set interaction.contact=1,-10000")]
    [InlineData($"run {Pair} {Brief} --set interaction.contact=1,-1e6")]
    public async Task PointWithoutAReference_SaysWhyAndLeavesTheOthersTheirs(string command)
    {
        Outcome outcome = await _workspace.CallAsync(command, "--out", _workspace.PathOf("out"));

        Assert.DoesNotContain("Exception", outcome.Error);
        JsonNode[] points = [.. Written()["points"]!.AsArray().OfType<JsonNode>()];
        Assert.NotNull(points[0]["energy"]!["exact"]);
        Assert.Null(points[1]["energy"]!["exact"]);
        Assert.Contains("too strong for the two-body equation", points[1].ToJsonString());
    }

    [Fact]
    public async Task FinishedStudy_KeepsItsReferences_AndWritesTheSameWithThemDamaged()
    {
        const string Run = $"run {Pair} {Brief} --set interaction.contact=1";
        string Outputs() => string.Concat(Directory.GetFiles(_workspace.PathOf("out")).Order().Select(File.ReadAllText));
        await _workspace.JsonAsync(Run);
        string file = Assert.Single(Directory.GetFiles(_workspace.PathOf(".thermostat"), "references-*"));
        (string solved, byte[] whole) = (Outputs(), File.ReadAllBytes(file));
        File.SetLastWriteTimeUtc(file, DateTime.UnixEpoch);

        // The file is written whenever anything has been solved.
        await _workspace.JsonAsync(Run);
        Assert.Equal((solved, DateTime.UnixEpoch), (Outputs(), File.GetLastWriteTimeUtc(file)));

        File.WriteAllBytes(file, whole[..^9]);
        await _workspace.JsonAsync("report s");
        Assert.Equal(solved, Outputs());
        Assert.Equal(whole, File.ReadAllBytes(file));

        await _workspace.JsonAsync("delete s");
        Assert.False(File.Exists(file));
    }

    private JsonNode Written() => JsonNode.Parse(File.ReadAllText(_workspace.PathOf("out/results.json")))!;
}
