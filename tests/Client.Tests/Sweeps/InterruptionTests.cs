using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>What can happen to a sweep that would run for weeks and checkpoints only when it is told to.</summary>
[Trait("Stage", "2")]
public sealed class InterruptionTests : IDisposable
{
    private const string Endless =
        "--name long --temperatures 10 --replicas 2 --cycles 1e9 --threads 1 --set run.checkpoint_seconds=1e6";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [SkippableTheory]
    [InlineData(Signal.Interrupt)]
    [InlineData(Signal.Terminate)]
    public async Task Signal_CheckpointsAndSaysHowToResume(Signal signal)
    {
        Skip.If(OperatingSystem.IsWindows());
        ChildProcess run = await StartEndlessAsync("--json", "--out", "my results");
        double seen = await _workspace.ProgressAsync("long");

        run.Send(signal);
        Outcome outcome = (await run.ExitAsync()).Expect(130);

        Assert.StartsWith("Estimated time: about ", outcome.Error);
        Assert.Contains("thermostat resume long --out 'my results'", outcome.Error);
        Assert.Equal(130, (int)outcome.Json["exit_code"]!);
        JsonNode stored = await _workspace.JsonAsync("status long");
        Assert.Equal("paused", (string?)stored["state"]);
        Assert.InRange((double)stored["progress"]!, seen, 1);
    }

    [Fact]
    public async Task SecondTerminal_LooksJoinsAndPauses()
    {
        ChildProcess run = await StartEndlessAsync();
        ChildProcess watch = _workspace.Start("watch", "long");
        await watch.WaitForTextAsync("long: running");

        Assert.Equal("running", (string?)(await _workspace.JsonAsync("list"))[0]!["state"]);
        JsonNode running =
            (await _workspace.JsonAsync("status long"))["runs"]!.AsArray().First(one => (string?)one!["state"] == "running")!;
        Assert.NotEmpty((string)running["silo"]!);
        Assert.Contains("Joining", (await _workspace.CallAsync("run --name second --cycles 1 --temperatures 10")).Expect(0).Error);

        Assert.Equal("paused", (string?)(await _workspace.JsonAsync("pause long"))["state"]);
        Assert.Contains("thermostat resume long", (await run.ExitAsync()).Expect(130).Error);
        Assert.Contains("long: paused", (await watch.ExitAsync()).Expect(0).Output);

        Assert.Equal("cancelled", (string?)(await _workspace.JsonAsync("cancel long"))["state"]);
        (await _workspace.CallAsync("resume long")).Expect(2);
        JsonNode kept = await _workspace.JsonAsync("report long");
        Assert.Equal("cancelled", (string?)kept["state"]);
        Assert.InRange((double)kept["points"]![0]!["energy"]!["mean"]!, 64, 1000);
    }

    [Fact]
    public async Task Status_OfALargeSweep_ListsTheRunningRunsAndAPageOnceItHasStopped()
    {
        ChildProcess run = _workspace.Start(["run", .. Endless.Replace("--replicas 2", "--replicas 250").Split(' ')]);
        await run.WaitUntilAsync("the first cycle", async () => await _workspace.ProgressAsync("long") > 0);

        Assert.Equal(["running"], await StatesAsync("status long"));
        Assert.Contains("249 more runs", (await _workspace.CallAsync("status long")).Expect(0).Output);
        Assert.Equal(250, (await StatesAsync("status long --all")).Length);

        await _workspace.JsonAsync("pause long");
        (await run.ExitAsync()).Expect(130);
        Assert.Equal(Enumerable.Repeat("waiting", 100), await StatesAsync("status long"));

        async Task<string[]> StatesAsync(string command) =>
            [.. (await _workspace.JsonAsync(command))["runs"]!.AsArray().Select(one => (string)one!["state"]!)];
    }

    private async Task<ChildProcess> StartEndlessAsync(params string[] more)
    {
        ChildProcess run = _workspace.Start(["run", .. Endless.Split(' '), .. more]);
        await run.WaitForTextAsync("long: running");
        await run.WaitUntilAsync("ten cycles", async () => await _workspace.ProgressAsync("long") > 10 / 2e9);
        return run;
    }
}
