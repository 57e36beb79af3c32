using System.IO.Pipes;
using OrleansThermostat.Client.Commands;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>A limit is checked before the work that it bounds, and reading can be interrupted.</summary>
public sealed class StudySizeTests
{
    private const string Many = "{ from = 1, to = 2, count = 10000 }";

    /// <summary>The first three have 10⁸ points or more, whose expansion would outlast any test run.</summary>
    [Theory]
    [InlineData($"temperatures = {Many}\nsystem.omega = {Many}", "temperatures")]
    [InlineData($"system = {{ omega = {Many}, dimensions = 2, field = {Many} }}\ninteraction.coulomb = {Many}", "system.omega")]
    [InlineData($"system = {{ omega = {Many}, particles = {{ from = 1, to = 24, step = 1 }} }}\nwalk.step = [0.1, 0.2]\n"
        + $"interaction.contact = {Many}", "system.particles")]
    [InlineData($"units = 'electronic'\nsystem = {{ dimensions = 2, particles = 24, field = 1, g_factor = {Many} }}", "system.g_factor")]
    public void Product_BeyondTheLimit_IsRefused(string text, string key) =>
        Assert.Matches($@"^s\.toml:\d: {key}: .* limit of 100000\.", Assert.Single(Problems(text)));

    [Fact]
    public void BadValue_BesideTooManyPoints_IsReportedToo() => Assert.Collection(
        Problems($"temperatures = {Many}\nsystem.omega = {Many}\nreplicas = 0"),
        problem => Assert.StartsWith("s.toml:3: replicas: 0 is not possible", problem),
        problem => Assert.Contains("limit of 100000", problem));

    [Fact]
    public async Task Reading_ThatNeverEnds_IsInterrupted()
    {
        using var silent = new AnonymousPipeServerStream(PipeDirection.Out);
        using var input = new AnonymousPipeClientStream(PipeDirection.In, silent.ClientSafePipeHandle);
        using var signal = new CancellationTokenSource();
        using StringWriter output = new(), error = new();
        Stream OpenAndSignal()
        {
            signal.Cancel();
            return input;
        }

        Task<int> command = Task.Run(
            () => CommandLine.RunAsync(["exact", "-"], new Terminal(output, error) { Input = OpenAndSignal }, signal.Token));

        Assert.Equal(ExitCode.Interrupted, await command.WaitAsync(Wait.DefaultTimeout));
        Assert.Contains("Interrupted.", error.ToString());

        // This ends the read that was left behind, without which the reading end could not be closed.
        await silent.DisposeAsync();
    }
}
