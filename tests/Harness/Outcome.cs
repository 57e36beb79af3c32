using System.Text.Json.Nodes;

namespace OrleansThermostat.Harness;

/// <summary>How a command ended.</summary>
public sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>Standard output, which must be exactly one JSON document.</summary>
    public JsonNode Json => JsonNode.Parse(Output)!;

    /// <summary>Fails with all that the command wrote unless it ended with this code.</summary>
    public Outcome Expect(int exitCode) => ExitCode == exitCode
        ? this
        : throw new InvalidOperationException($"Expected exit code {exitCode} but got {ExitCode}.\n{Error}\n{Output}");
}
