using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

[Trait("Stage", "2")]
public sealed class ConsoleFailureTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [SkippableTheory]
    [InlineData("2>/dev/full", 0, "")]
    [InlineData("--json >/dev/full", 1, "Standard output cannot be written (No space left on device")]
    // Descriptors that cannot be written, as closed ones are.
    [InlineData("1</dev/null 2</dev/null", 1, "")]
    // A pipe whose reader has left, and has thereby said that it wants no more.
    [InlineData("> >(:) 2>&1", 0, "")]
    public async Task Run_WhoseConsoleFails_WritesItsOutputs(string redirection, int exitCode, string message)
    {
        Skip.IfNot(File.Exists("/dev/full") && File.Exists("/bin/bash"), "Needs bash, and /dev/full to stand for a full disk.");
        string command = $"exec '{Workspace.Dotnet}' '{Workspace.ThermostatAssembly}' {SmallSweeps.Run} --samples 60 {redirection}";

        Outcome run = await _workspace.StartProgram("/bin/bash", "-c", command).ExitAsync();

        Assert.Contains(message, run.Expect(exitCode).Error);
        Assert.DoesNotContain("Exception", run.Error);
        Assert.NotEmpty(JsonNode.Parse(File.ReadAllText(_workspace.PathOf("results/paper/results.json")))!.Bits());
    }
}
