using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

public sealed class ExtendTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task Sweep_ExtendedInEveryWay_HasTheBitsOfOneStartedAtItsFinalSize()
    {
        await _workspace.JsonAsync(
            "run --name grown --method thermometer,collapse --temperatures 10,30 --replicas 1 --cycles 2.3 --samples 77");
        await _workspace.JsonAsync("extend grown --cycles 7.5 --replicas 2");
        JsonNode grown = await _workspace.JsonAsync("extend grown --samples 200 --temperatures 20000keV,10");
        JsonNode fresh = await _workspace.JsonAsync(
            "run --name fresh --method thermometer,collapse --temperatures 10,20,30 --replicas 2 --cycles 7.5 --samples 200");

        Assert.Equal(6, grown["points"]!.AsArray().Count);
        Assert.Equal(fresh.Bits(), grown.Bits());
    }

    [Fact]
    public async Task Extension_ThatCannotBe_IsRefusedAndChangesNothing()
    {
        JsonNode before = await _workspace.JsonAsync("run --temperatures 10 --replicas 2 --cycles 2");

        Assert.Contains("--cycles", (await _workspace.CallAsync("extend paper")).Expect(2).Error);
        Assert.Contains("cycles", (await _workspace.CallAsync("extend paper --cycles 1")).Expect(2).Error);
        Assert.Contains("Did you mean --cycles?", (await _workspace.CallAsync("extend paper --samples 9000")).Expect(2).Error);
        Assert.Contains("outside the limits", (await _workspace.CallAsync("extend paper --temperatures 9000")).Expect(2).Error);
        Assert.Equal(before.Bits(), (await _workspace.JsonAsync("report paper")).Bits());
    }
}
