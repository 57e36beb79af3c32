using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Studies;

public sealed class FirstFormatTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task Sweep_StoredInFormat1_GoesOnFromItsUnchangedFile_WithoutTheMetropolisTest()
    {
        _workspace.CopyFixture("format-1");
        string file = _workspace.Write("half.toml", """
            method = ["thermometer", "collapse"]
            temperatures = 10
            replicas = 3
            system.fermions = 2
            run = { cycles = 2, samples = 70 }
            """);

        Outcome changed = await _workspace.CallAsync("run --set collapse.metropolis=true", file);
        await _workspace.JsonAsync("run", file);
        JsonNode extended = await _workspace.JsonAsync("extend half --temperatures 20");
        JsonNode without = await _workspace.JsonAsync("run --name off --temperatures 20 --set collapse.metropolis=false", file);
        JsonNode with = await _workspace.JsonAsync("run --name on --temperatures 20", file);

        Assert.Contains("collapse.metropolis: false stored, true now", changed.Expect(2).Error);
        Assert.Equal([false, false, true], new[] { extended, without, with }.Select(at => (bool)at["study"]!["collapse"]!["metropolis"]!));
        Assert.Equal(HottestChain(without)["energy"]!.ToJsonString(), HottestChain(extended)["energy"]!.ToJsonString());
        Assert.Null(HottestChain(extended)["convergence"]!["acceptance"]);
        Assert.InRange((double)HottestChain(with)["convergence"]!["acceptance"]!, 0.5, 1);
    }

    private static JsonNode HottestChain(JsonNode results) => results["points"]!.AsArray()[^1]!;
}
