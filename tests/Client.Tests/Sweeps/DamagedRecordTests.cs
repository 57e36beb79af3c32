namespace OrleansThermostat.Client.Tests.Sweeps;

public sealed class DamagedRecordTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Sweep_WithItsRecordEmptiedOrRemoved_HidesNoOtherAndCanBeDeleted(bool emptied)
    {
        await _workspace.CompleteAsync("bad");
        await _workspace.CompleteAsync("good");
        Array.ForEach(_workspace.RecordFiles("bad"), emptied ? Empty : File.Delete);

        Outcome list = (await _workspace.CallAsync("list --json")).Expect(0);
        (await _workspace.CallAsync("delete bad")).Expect(0);

        Assert.Equal("good", (string?)Assert.Single(list.Json.AsArray())!["name"]);
        Assert.Matches("^bad: .*thermostat delete", list.Error);
        Assert.Empty(_workspace.RecordFiles("bad").Concat(_workspace.RunFolders("bad")));
        Outcome after = (await _workspace.CallAsync("list --json")).Expect(0);
        Assert.Equal(("completed", ""), ((string)after.Json[0]!["state"]!, after.Error));
    }

    [Fact]
    public async Task List_WithoutTheCatalogue_ShowsWhatIsStoredAndANamelessWreckByItsKey()
    {
        await _workspace.CompleteAsync("Cold gas");
        await _workspace.CompleteAsync("Hot gas");
        Array.ForEach(Directory.GetFiles(_workspace.PathOf(".thermostat/sweeps"), "catalogue*"), File.Delete);
        Assert.Equal(["Cold gas", "Hot gas"], await _workspace.ListedAsync());

        Array.ForEach(_workspace.RecordFiles("hotgas"), Empty);
        string key = (await _workspace.CallAsync("list")).Expect(0).Error.Split(':')[0];

        Assert.StartsWith("hotgas-", key);
        Assert.Equal("deleted", (string?)(await _workspace.JsonAsync($"delete {key}"))["state"]);
        Assert.Empty(_workspace.RecordFiles("hotgas").Concat(_workspace.RunFolders("hotgas")));
        Assert.Single(_workspace.RunFolders("coldgas"));
    }

    private static void Empty(string file) => File.WriteAllText(file, "");
}
