using System.Diagnostics;
using System.Text.Json.Nodes;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Speed;

/// <summary>A whole <c>thermostat run</c> process, from its start to its exit, outputs included.</summary>
internal sealed record Sweep(double Seconds, JsonNode Results, long PeakBytes, long CheckpointBytes)
{
    public double SweepSeconds => ((DateTime)Results["provenance"]!["ended"]! - (DateTime)Results["provenance"]!["created"]!).TotalSeconds;

    public static async Task<Sweep> RunAsync(string options)
    {
        using var workspace = new Workspace();
        var clock = Stopwatch.StartNew();
        ChildProcess child = workspace.Start(["run", "--json", .. options.Split(' ')]);
        Task<Outcome> exit = child.ExitAsync(TimeSpan.FromHours(1));
        long peakBytes = 0;
        while (await Task.WhenAny(exit, Task.Delay(100)) != exit)
        {
            peakBytes = Math.Max(peakBytes, child.PeakBytes);
        }

        double seconds = clock.Elapsed.TotalSeconds;
        JsonNode results = (await exit).Expect(0).Json;
        FileInfo[] checkpoints = new DirectoryInfo(workspace.PathOf(".thermostat/runs")).GetFiles("*", SearchOption.AllDirectories);
        return new Sweep(seconds, results, peakBytes, checkpoints.Max(file => file.Length));
    }

    public double Provenance(string key) => (double)Results["provenance"]![key]!;
}
