using System.Text.Json.Nodes;
using OrleansThermostat.Client.Tests.Sweeps;

namespace OrleansThermostat.Client.Tests.Commands;

/// <summary>The ways in which a command is told its sweeps, and what wait says of them.</summary>
public sealed class SweepNameTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task StudysFile_StandsForItsSweep_UnlessItsNameIsInDoubt()
    {
        await _workspace.CompleteAsync("s", replicas: 1);

        Assert.Equal("s", await NameInStatusOfAsync(_workspace.Write("s.toml", "replicas = -1")));
        Assert.Equal("s", await NameInStatusOfAsync(_workspace.Write("other.toml", "name = 's'")));
        Assert.Contains("nmae", (await _workspace.CallAsync("delete", _workspace.Write("s.toml", "nmae = 't'"))).Expect(2).Error);
        Assert.Contains("There is no file", (await _workspace.CallAsync("status", _workspace.PathOf("gone.toml"))).Expect(2).Error);
    }

    [Fact, Trait("Stage", "2")]
    public async Task Sweep_NamedLikeAFile_ComesBeforeThatFile()
    {
        await _workspace.CompleteAsync("s", replicas: 1);
        _workspace.Write("s.toml", "");
        Assert.Equal("s", (string?)(await _workspace.RunAsync("status", "s.toml", "--json")).Expect(0).Json["name"]);

        await _workspace.CompleteAsync("s.toml", replicas: 1);

        Assert.Equal("s.toml", (string?)(await _workspace.RunAsync("status", "s.toml", "--json")).Expect(0).Json["name"]);
    }

    [Fact]
    public async Task SeveralNames_AreAllCheckedFirst_AndGiveAnArray()
    {
        await _workspace.CompleteAsync("a", replicas: 1);
        await _workspace.CompleteAsync("b", replicas: 1);

        (await _workspace.CallAsync("delete a c")).Expect(2);
        (await _workspace.CallAsync("status a b")).Expect(2);

        Assert.Equal(["a", "b"], (await _workspace.JsonAsync("wait a b")).AsArray().Select(sweep => (string?)sweep!["name"]));
        JsonNode deleted = await _workspace.JsonAsync("delete a b");
        Assert.Equal("""[{"name":"a","state":"deleted"},{"name":"b","state":"deleted"}]""", deleted.ToJsonString());
        Assert.Empty(await _workspace.ListedAsync());
    }

    [Fact, Trait("Stage", "2")]
    public async Task Wait_TellsAFailureFromAStop_AndNoticesMissingOutputs()
    {
        await _workspace.CompleteAsync("whole", replicas: 1);
        await _workspace.CompleteAsync("lost", replicas: 1);
        Directory.Delete(_workspace.RunFolders("lost").Single(), recursive: true);
        string blocked = Directory.CreateDirectory(_workspace.PathOf("blocked/summary.csv")).Parent!.FullName;
        (await _workspace.CallAsync($"{SmallSweeps.Run} --samples 60 --name unwritten --out", blocked)).Expect(1);

        (await _workspace.CallAsync("wait whole unwritten")).Expect(130);
        (await _workspace.CallAsync("wait unwritten lost whole")).Expect(1);
        Assert.Contains("Did you mean whole?", (await _workspace.CallAsync("wait whole whoel")).Expect(2).Error);
    }

    [Fact, Trait("Stage", "2")]
    public async Task BareRun_NotesAStudyFileThatItDoesNotUse()
    {
        string[] bare = [.. $"{SmallSweeps.Run} --samples 60 --replicas 1".Split(' ')];
        Assert.DoesNotContain("study.toml", (await _workspace.RunAsync(bare)).Expect(0).Error);

        _workspace.Write("study.toml", "replicas = 3");

        Assert.Contains("thermostat run study.toml", (await _workspace.RunAsync(bare)).Expect(0).Error);
    }

    private async Task<string?> NameInStatusOfAsync(string file) => (string?)(await _workspace.JsonAsync("status", file))["name"];
}
