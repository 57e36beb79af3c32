using System.Diagnostics;
using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Harness;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Cluster.Tests.Rig;

/// <summary>The sweep that every scenario runs, and its results from one undisturbed embedded run.</summary>
/// <remarks>It is sized to the machine, so that there is time to strike mid-run. Each scenario checks that it has.</remarks>
internal static class Reference
{
    public const string Name = "trial";

    private const double SecondsPerRun = 1.5;

    private static readonly Study Shape = new() { Name = Name, Methods = ["thermometer", "collapse"], Temperatures = [20], Replicas = 2 };
    private static readonly Lazy<Study> Sized = new(() => Shape with { Cycles = LengthFor(0), Samples = (long)LengthFor(1) });
    private static readonly Lazy<Task<string>> Embedded = new(RunEmbeddedAsync);

    public static Study Study => Sized.Value;

    /// <summary>The command that runs it, with frequent checkpoints.</summary>
    public static string[] Run =>
    [
        "run", "--json", "--name", Name, "--set", "method=[\"thermometer\", \"collapse\"]", "--set", "run.checkpoint_seconds=0.2",
        "--temperatures", "20", "--replicas", "2", "--cycles", $"{Study.Cycles}", "--samples", $"{Study.Samples}",
    ];

    /// <summary>Asserts that a command succeeded and printed the embedded run's results.json, apart from its provenance.</summary>
    public static async Task AssertSameBitsAsync(Outcome outcome) => Assert.Equal(await Embedded.Value, Results(outcome));

    private static string Results(Outcome outcome)
    {
        JsonObject results = outcome.Expect(0).Json.AsObject();
        Assert.All(results["points"]!.AsArray(), point => Assert.Equal(Shape.Replicas, (int)point!["runs_completed"]!));
        results.Remove("provenance");
        return results.ToJsonString();
    }

    private static async Task<string> RunEmbeddedAsync()
    {
        using var workspace = new Workspace();
        return Results(await workspace.RunAsync(Run));
    }

    /// <summary>Goes by the fastest of many short stretches, which other load on the machine cannot make look slow.</summary>
    private static double LengthFor(int point)
    {
        var simulation = new Simulation(Shape.SettingsOf(Shape.Points()[point], 0));
        double fastest = 0;
        for (var total = Stopwatch.StartNew(); total.Elapsed.TotalSeconds < 1.5;)
        {
            (long before, long started) = (simulation.Derivatives, Stopwatch.GetTimestamp());
            simulation.AdvanceTo(Math.Floor(simulation.Length) + 4);
            fastest = Math.Max(fastest, (simulation.Derivatives - before) / Stopwatch.GetElapsedTime(started).TotalSeconds);
        }

        return Math.Max(100, Math.Ceiling(SecondsPerRun * fastest * simulation.Length / simulation.Derivatives));
    }
}
