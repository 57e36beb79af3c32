using System.Text.Json.Nodes;
using OrleansThermostat.Client.Commands;
using OrleansThermostat.Reports.Folder;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>A sweep counts as completed only while its outputs are whole, or a living command is writing them.</summary>
public sealed class DueOutputsTests : IDisposable
{
    private const string Run = $"{SmallSweeps.Run} --name s --replicas 1 --samples 60";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    // A folder under a file's name refuses its replacement on every system, as a file that a spreadsheet has open does on Windows.
    [Theory]
    [InlineData(Run)]
    [InlineData("report s")]
    public async Task FileThatCannotBeReplaced_IsNamed_AndTheRestIsWrittenAndMarked(string command)
    {
        await _workspace.JsonAsync(Run);
        Array.ForEach(["out/summary.csv", "out/report.html"], file => File.Delete(_workspace.PathOf(file)));
        Directory.CreateDirectory(_workspace.PathOf("out/summary.csv"));

        Outcome blocked = (await _workspace.CallAsync(command)).Expect(1);

        Assert.Contains("\n  summary.csv: ", blocked.Error);
        Assert.True(File.Exists(_workspace.PathOf("out/report.html")));
        Assert.Equal(IncompleteMark.Torn, IncompleteMark.In(_workspace.PathOf("out")));
        Assert.Contains("s: Every run is done, but the outputs are not complete.", (await _workspace.CallAsync("list")).Error);
        Assert.True((bool)(await _workspace.JsonAsync("status s"))["interrupted"]!);

        Directory.Delete(_workspace.PathOf("out/summary.csv"));
        await _workspace.JsonAsync(command);

        Assert.Null(IncompleteMark.In(_workspace.PathOf("out")));
        Assert.Equal("completed", (string?)(await _workspace.JsonAsync("status s"))["state"]);
    }

    [Fact]
    public async Task CommandThatWaitsForItsFolder_IsListedAsWriting_AndObeysAStop()
    {
        using var turn = FolderLock.Acquire(Directory.CreateDirectory(_workspace.PathOf("out")).FullName);
        using var stop = new CancellationTokenSource(Wait.DefaultTimeout);
        using StringWriter output = new(), error = new();
        string[] arguments = [.. Run.Split(' '), "--out", _workspace.PathOf("out"), "--data", _workspace.PathOf(".thermostat")];
        Task<int> run = Task.Run(() => CommandLine.RunAsync(arguments, new Terminal(output, error), stop.Token));
        await Wait.UntilAsync("the sweep's end", () => run.IsCompleted || Said(error).Contains("s: completed"));

        JsonNode writing = await _workspace.JsonAsync("status s");
        await stop.CancelAsync();

        Assert.Equal(130, await run.WaitAsync(Wait.DefaultTimeout));
        Assert.Equal("completed", (string?)writing["state"]);
        Assert.Contains("being written", (string?)writing["problem"]);
        Assert.True((bool)(await _workspace.JsonAsync("status s"))["interrupted"]!);
    }

    // A builder that is read while another thread appends to it may throw.
    private static string Said(StringWriter writer)
    {
        try
        {
            return writer.ToString();
        }
        catch (ArgumentOutOfRangeException)
        {
            return "";
        }
    }
}
