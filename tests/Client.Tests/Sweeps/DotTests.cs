using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

public sealed class DotTests : IDisposable
{
    private const string Dot = "--set units=electronic --set system.dimensions=2 --set system.species=2,1 --set system.permittivity=25";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [SkippableFact]
    public Task CollapseDot_KilledResumedAndExtended_HasTheBitsOfOneThatRanStraightThrough() =>
        AssertKillChangesNoBitAsync("collapse", 1500);

    [SkippableFact, Trait("Stage", "2")]
    public Task CorrelatedDot_KilledResumedAndExtended_HasTheBitsOfOneThatRanStraightThrough() =>
        AssertKillChangesNoBitAsync("correlated", 500);

    [Fact, Trait("Stage", "2")]
    public async Task TargetEnergyError_InTheStudysUnits_StopsAPointSoonAfterItIsMet()
    {
        JsonNode results = await _workspace.JsonAsync(
            $"run {Dot} --set system.omega=20 --temperatures 10 --replicas 2 --samples 100000 --set run.target_energy_error=0.4");

        Assert.InRange((double)results["points"]![0]!["energy"]!["error"]!, 0.2, 0.4);
    }

    private async Task AssertKillChangesNoBitAsync(string method, int samples)
    {
        Skip.If(OperatingSystem.IsWindows());

        // A machine so fast that the run ends before the kill gets a longer run.
        while (!await KillMidRunAsync($"killed-{samples}", $"{Dot} --method {method} --temperatures 1.5 --replicas 1 --samples {samples}"))
        {
            samples *= 4;
        }

        await _workspace.JsonAsync($"resume killed-{samples}");
        string finalSize = $"--replicas 2 --samples {samples + 33}";
        JsonNode extended = await _workspace.JsonAsync($"extend killed-{samples} {finalSize}");
        JsonNode straight = await _workspace.JsonAsync($"run --name straight {Dot} --method {method} --temperatures 1.5 {finalSize}");

        Assert.Equal(straight.Bits(), extended.Bits());
    }

    /// <returns>Whether the store holds a part of the run, and not all of it.</returns>
    private async Task<bool> KillMidRunAsync(string name, string study)
    {
        ChildProcess process = _workspace.Start($"run --name {name} {study} --set run.checkpoint_seconds=0.01".Split(' '));
        await process.WaitForTextAsync($"{name}: ");
        await process.WaitUntilAsync("a fifth of the run", async () => await _workspace.ProgressAsync(name) > 0.2);
        Outcome outcome = await process.KillAsync();
        JsonNode stored = await _workspace.JsonAsync($"report {name}");
        return outcome.ExitCode != 0 && stored["points"]![0] is { } point && point["energy"]?["mean"] is not null
            && (int)point["runs_completed"]! == 0;
    }
}
