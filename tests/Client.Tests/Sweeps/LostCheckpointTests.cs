using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

public sealed class LostCheckpointTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task Sweep_WithCheckpointsRemoved_IsNotCompletedAndKeepsItsOutputsUntilResumed(int removed)
    {
        JsonNode original = await _workspace.CompleteAsync("t");
        string outputs = File.ReadAllText(_workspace.PathOf("out/results.json"));
        Enumerable.Range(0, removed).Select(replica => _workspace.CheckpointFile("t", replica)).ToList().ForEach(File.Delete);

        string refusal = (await _workspace.CallAsync("report t")).Expect(1).Error;

        Assert.Contains($"{removed} of 4 runs are missing", refusal);
        Assert.Contains("T=0.5 ħω, run 0", refusal);
        Assert.Contains("thermostat resume t", refusal);
        Assert.Equal(outputs, File.ReadAllText(_workspace.PathOf("out/results.json")));
        JsonNode status = (await _workspace.CallAsync("watch t --json")).Expect(1).Json;
        Assert.Equal(
            ("paused", removed, 4 - removed), ((string)status["state"]!, (int)status["runs_missing"]!, (int)status["runs_completed"]!));
        Assert.Contains("incomplete", (await _workspace.CallAsync("list")).Expect(0).Output);
        Assert.Equal(original.Bits(), (await _workspace.JsonAsync("resume t")).Bits());
    }

    [Fact]
    public async Task LargeSweep_WhoseStatusReadsOnlyDoubtfulCheckpoints_ShowsEveryLossThatIsSeen()
    {
        JsonNode original = await _workspace.CompleteAsync("t", replicas: 101);
        File.WriteAllText(_workspace.CheckpointFile("t", 100), "noise");
        Assert.Equal(1, (int)(await _workspace.JsonAsync("status t --all"))["runs_missing"]!);
        Assert.Contains("run 100", (await _workspace.CallAsync("report t")).Expect(1).Error);

        File.Delete(_workspace.CheckpointFile("t", 100));
        File.WriteAllText(_workspace.CheckpointFile("t", 7), "");

        Assert.Equal(2, (int)(await _workspace.JsonAsync("list"))[0]!["runs_missing"]!);
        Assert.Equal(original.Bits(), (await _workspace.CompleteAsync("t", replicas: 101)).Bits());
    }
}
