using System.Text.Json.Nodes;
using OrleansThermostat.Client.Commands;

namespace OrleansThermostat.Client.Tests;

/// <summary>Runs commands inside the test process, which spares each the seconds of a cold start.</summary>
internal static class InProcess
{
    /// <summary>Calls a command on the store and output folder that a real process in the workspace would use.</summary>
    /// <param name="workspace">Stands in for the working folder, which the tests share and so cannot change.</param>
    /// <param name="line">Arguments that hold no spaces, with spaces between them.</param>
    /// <param name="more">Any other arguments.</param>
    public static Task<Outcome> CallAsync(this Workspace workspace, string line, params string[] more)
    {
        string[] arguments = [.. line.Split(' '), .. more];
        bool needsOut = arguments[0] is "run" or "resume" or "extend" or "report" && !arguments.Contains("--out");
        string[] output = needsOut ? ["--out", workspace.PathOf("out")] : [];
        return CallAsync([.. arguments, .. output, "--data", workspace.PathOf(".thermostat")]);
    }

    public static async Task<Outcome> CallAsync(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        using var timeout = new CancellationTokenSource(Wait.DefaultTimeout);
        int exitCode = await Task.Run(() => CommandLine.RunAsync(arguments, new Terminal(output, error), timeout.Token));
        return new Outcome(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>The JSON document of a command that must succeed.</summary>
    public static async Task<JsonNode> JsonAsync(this Workspace workspace, string line, params string[] more) =>
        (await workspace.CallAsync(line, [.. more, "--json"])).Expect(0).Json;

    /// <summary>A sweep's share of work done; 0 before it exists.</summary>
    public static async Task<double> ProgressAsync(this Workspace workspace, string name) =>
        await workspace.CallAsync($"status {name} --json") is { ExitCode: 0 } status ? (double)status.Json["progress"]! : 0;

    /// <summary>All computed numbers of a results.json, as text that differs if any bit does.</summary>
    public static string Bits(this JsonNode results)
    {
        Assert.Equal("completed", (string?)results["state"]);
        Assert.All(results["points"]!.AsArray(), point => Assert.True((double)point!["energy"]!["mean"]! > 0));
        return results["points"]!.ToJsonString();
    }
}
