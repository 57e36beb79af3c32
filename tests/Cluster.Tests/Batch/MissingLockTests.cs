using OrleansThermostat.Harness;

namespace OrleansThermostat.Cluster.Tests.Batch;

/// <summary>A store on a file system without locks, as Lustre may be.</summary>
[Trait("Stage", "2")]
public sealed class MissingLockTests
{
    private const string FailingFlock = "#include <errno.h>\nint flock(int file, int operation) { errno = ENOSYS; return -1; }\n";

    [SkippableFact]
    public async Task TwoWritersAtOnce_OnlyOneWrites_AndItsStoreIsTakenOverWhenItDies()
    {
        using var workspace = new Workspace();
        Skip.IfNot(await workspace.TryPreloadAsync(FailingFlock), Preload.Needs);
        string[] names = ["first", "second"];

        ChildProcess[] writers = [.. names.Select(name => workspace.Start("run", "--name", name, "--cycles", "1e9", "--threads", "1"))];
        await Task.WhenAll(writers.Select(writer => writer.WaitForTextAsync(": running")));
        ChildProcess guest = Assert.Single(writers, writer => writer.Error.Contains("Joining"));
        ChildProcess winner = writers.Single(writer => writer != guest);
        Assert.Contains($"Joining process {winner.Id}", guest.Error);
        await winner.KillAsync();

        // An old heartbeat spares the wait for the whole lease, whose length ClaimTests checks.
        File.SetLastWriteTimeUtc(Directory.GetFiles(workspace.PathOf(".thermostat/writer")).Single(), DateTime.UtcNow.AddHours(-1));
        await guest.WaitForTextAsync("no sign of life");
        string owner = workspace.PathOf(".thermostat/owner");
        await guest.WaitUntilAsync(
            "the takeover", async () => File.Exists(owner) && (await File.ReadAllLinesAsync(owner))[1] == $"{guest.Id}");
    }
}
