using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

[Trait("Stage", "2")]
public sealed class KillTests : IDisposable
{
    private static readonly (string Threads, string CheckpointSeconds)[] Lives = [("1", "0.02"), ("3", "0.11"), ("2", "0.05")];

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [SkippableTheory]
    [InlineData("--method thermometer --temperatures 10,20", "--cycles", 1500)]
    [InlineData("--method collapse --temperatures 10,20", "--samples", 80_000)]
    [InlineData("--temperatures 0 --set system.dimensions=2 --set system.species=[4,4] --set interaction.coulomb=1,2", "--samples", 400)]
    public async Task Sweep_KilledSeveralTimes_EndsWithTheBitsOfAnUndisturbedOne(string points, string lengthOption, int length)
    {
        Skip.If(OperatingSystem.IsWindows());

        // A machine so fast that the sweep ends before the last kill gets a longer sweep.
        while (!await KillMidSweepAsync($"killed-{length}", Study(), length))
        {
            length *= 4;
        }

        JsonNode killed = await _workspace.JsonAsync($"resume killed-{length} --threads 4");
        string[] shotsOfKilled = File.ReadAllLines(_workspace.PathOf("out/shots.csv"));
        JsonNode undisturbed = await _workspace.JsonAsync($"run --name undisturbed {Study()}");

        Assert.Equal(undisturbed.Bits(), killed.Bits());
        Assert.Equal(File.ReadAllLines(_workspace.PathOf("out/shots.csv")), shotsOfKilled);
        Assert.All(killed["points"]!.AsArray(), point => Assert.Equal(300, (int)point!["shots"]!));

        string Study() => $"{points} --replicas 2 {lengthOption} {length} --set run.shots=300";
    }

    /// <returns>Whether every kill left the store with more work than the one before, and with work to do.</returns>
    private async Task<bool> KillMidSweepAsync(string name, string study, int length)
    {
        double stored = 0;
        foreach ((string threads, string seconds) in Lives)
        {
            string command = stored == 0 ? $"run --name {name} {study}" : $"resume {name}";
            ChildProcess process =
                _workspace.Start($"{command} --threads {threads} --set run.checkpoint_seconds={seconds}".Split(' '));
            await process.WaitForTextAsync($"{name}: ");
            double mark = Math.Min(stored + 0.15, 0.999);
            await process.WaitUntilAsync($"progress beyond {mark}", async () => await _workspace.ProgressAsync(name) > mark);
            Outcome outcome = await process.KillAsync();

            double now = await StoredShareAsync(name, length);
            if (outcome.ExitCode == 0 || now == 1 || now <= stored)
            {
                return false;
            }

            stored = now;
        }

        return true;
    }

    /// <summary>A killed sweep's status lags by seconds, while a report reads the checkpoints.</summary>
    private async Task<double> StoredShareAsync(string name, int length)
    {
        JsonArray points = (await _workspace.JsonAsync($"report {name}"))["points"]!.AsArray();
        return points.SelectMany(point => point!["runs"]!.AsArray()).Average(run => (double)run!["length"]!) / length;
    }
}
