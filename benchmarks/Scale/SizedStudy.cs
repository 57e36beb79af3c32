using System.Diagnostics;
using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Harness;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Scale;

/// <summary>Studies that take this machine a given time, and the comparison of their results.</summary>
internal static class SizedStudy
{
    /// <summary>A study file's text, for about this many seconds of one thread.</summary>
    public static string Text(double seconds, int replicas)
    {
        var study = new Study { Methods = ["thermometer"], Temperatures = [20] };
        var simulation = new Simulation(study.SettingsOf(study.Points()[0], 0));
        double fastest = 0;
        for (var total = Stopwatch.StartNew(); total.Elapsed.TotalSeconds < 3;)
        {
            (long before, long started) = (simulation.Derivatives, Stopwatch.GetTimestamp());
            simulation.AdvanceTo(simulation.Length + 4);
            fastest = Math.Max(fastest, (simulation.Derivatives - before) / Stopwatch.GetElapsedTime(started).TotalSeconds);
        }

        double cycles = Math.Ceiling(seconds / replicas * fastest * simulation.Length / simulation.Derivatives);
        return $"method = \"thermometer\"\ntemperatures = [20]\nreplicas = {replicas}\nrun.cycles = {cycles}\n";
    }

    /// <summary>The results of one undisturbed process, in a store of its own.</summary>
    public static async Task<string> AloneAsync(Workspace workspace, string file) =>
        (await workspace.Start("run", file, "--json", "--data", "alone", "--out", "alone-results").ExitAsync(TimeSpan.FromHours(1)))
        .Expect(0).Output;

    public static void RequireSameBits(string expected, string actual)
    {
        JsonNode results = JsonNode.Parse(actual)!;
        if ((string?)results["state"] != "completed"
            || results["points"]!.ToJsonString() != JsonNode.Parse(expected)!["points"]!.ToJsonString())
        {
            throw new InvalidOperationException("The results differ from those of one process.");
        }
    }
}
