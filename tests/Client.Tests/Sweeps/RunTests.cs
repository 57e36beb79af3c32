using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

public sealed class RunTests : IDisposable
{
    private const string Short = "--temperatures 10 --replicas 2 --cycles 2";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact, Trait("Stage", "2")]
    public async Task Run_InAGermanLocale_ReadsFlagsAndWritesEveryOutputAsAnywhere()
    {
        _workspace.Environment["LC_ALL"] = _workspace.Environment["LANG"] = "de_DE.UTF-8";

        Outcome run = (await _workspace.RunAsync("run --temperatures 7.5,10 --replicas 2 --cycles 1.5 --json".Split(' '))).Expect(0);

        Assert.Equal([7.5, 10], run.Json["points"]!.AsArray().Select(point => (double)point!["temperature"]!));
        Assert.Equal(1.5, (double)run.Json["study"]!["run"]!["cycles"]!);
        Assert.Equal(run.Output, File.ReadAllText(_workspace.PathOf("results/paper/results.json")));
        Assert.All(
            ["summary.csv", "occupations.csv", "report.html"],
            file => Assert.True(File.Exists(_workspace.PathOf($"results/paper/{file}"))));
        Assert.Contains("4 of 4 runs done", run.Error);
        Assert.DoesNotContain('\e', run.Error);
    }

    [Fact]
    public async Task Run_Again_PrintsTheFinishedResultOrNamesTheKeysThatDiffer()
    {
        JsonNode first = await _workspace.JsonAsync($"run {Short}");

        JsonNode again = await _workspace.JsonAsync($"run {Short} --set run.checkpoint_seconds=5 --set numerics.tolerance=1e-6");
        string refusal = (await _workspace.CallAsync($"run {Short} --seed 2 --set system.fermions=3 --set run.levels=9")).Expect(2).Error;

        Assert.Equal(first.Bits(), again.Bits());
        Assert.Equal(
            ["  seed: 1 stored, 2 now",
            "  run.levels: not set stored, 9 now"], refusal.Split('\n').Where(line => line.StartsWith(' ')));
    }

    [Fact]
    public async Task Run_ThatFails_FailsAloneWithExitCodeOne()
    {
        // With nothing to keep them apart, long cooling makes the packets linearly dependent.
        const string Unguarded = "--set numerics.barrier=0 --set numerics.metric_shift=0 --set interaction.strength=0";

        Outcome run = await _workspace.CallAsync(
            $"run --method collapse --temperatures 0.08,200 --replicas 2 --samples 60 --json {Unguarded}");

        JsonArray points = run.Expect(1).Json["points"]!.AsArray();
        Assert.Equal([(0, 2), (2, 0)], points.Select(point => ((int)point!["runs_completed"]!, (int)point["runs_failed"]!)));
        Assert.Contains("2 of 4 runs failed", run.Error);
        Assert.Contains("numerics.barrier", (string?)(await _workspace.JsonAsync("status paper"))["runs"]![0]!["failure"]);
        Assert.Contains("2 of 4 runs failed", (await _workspace.CallAsync("resume paper --retry-failed")).Expect(1).Error);
    }

    [Fact]
    public async Task Run_FromExplicitPacketsWithNoForces_SwingsLikeAnOscillator()
    {
        string study = _workspace.Write("swing.toml", """
            method = "none"
            units = "oscillator"
            temperatures = 1
            replicas = 1
            system.fermions = 1
            interaction.strength = 0
            thermometer = { packets = 0, coupling = 0, gain = 0 }
            run.cycles = 0.5
            numerics = { tolerance = 1e-11, barrier = 0, metric_shift = 0 }
            start.fermions = [{ position = 2 }]
            """);

        JsonNode point = (await _workspace.JsonAsync("run", study))["points"]![0]!;

        // A coherent state's occupations are Poisson's, with mean x²/2.
        Assert.Equal(2.5, (double)point["energy"]!["mean"]!, 1e-8);
        Assert.Equal(2 * Math.Exp(-2), (double)point["runs"]![0]!["final"]!["occupations"]![2]!, 1e-8);
    }

    [Fact]
    public async Task Outputs_ThatCannotBeWritten_AreRefusedEarlyOrRecoveredByReport()
    {
        string file = _workspace.Write("file", "");
        Assert.Contains("--out", (await _workspace.CallAsync($"run {Short} --out", Path.Combine(file, "below"))).Expect(2).Error);
        Assert.False(Directory.Exists(_workspace.PathOf(".thermostat")));

        Directory.CreateDirectory(_workspace.PathOf("out/results.json"));
        Assert.Contains("thermostat report paper", (await _workspace.CallAsync($"run {Short}")).Expect(1).Error);
        Assert.NotEmpty((await _workspace.JsonAsync("report paper --out", _workspace.PathOf("elsewhere"))).Bits());
    }

    [Fact]
    public async Task Name_WithMarkup_StaysTextInEveryCommand()
    {
        const string Name = "[red]a & [b";

        Assert.Contains(Name, (await _workspace.CallAsync($"run {Short} --name", Name)).Expect(0).Output);
        Assert.Contains(Name, (await _workspace.CallAsync("list")).Expect(0).Output);
        Assert.Contains(Name, (await _workspace.CallAsync("status", Name)).Expect(0).Output);
        Assert.Contains($"thermostat report '{Name}'", (await _workspace.CallAsync("watch", Name)).Expect(0).Output);
        Assert.Contains($"Did you mean {Name}?", (await _workspace.CallAsync("delete", Name[..^1])).Expect(2).Error);
        Assert.Equal("deleted", (string?)(await _workspace.JsonAsync("delete", Name))["state"]);
        Assert.Empty((await _workspace.JsonAsync("list")).AsArray());
    }
}
