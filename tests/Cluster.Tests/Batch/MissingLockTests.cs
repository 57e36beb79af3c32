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
        await Wait.UntilAsync("a refusal", () => writers.Any(writer => writer.HasExited) || writers.All(IsComputing));
        ChildProcess winner = Assert.Single(writers, writer => !writer.HasExited);
        await winner.WaitForTextAsync(": running");
        await winner.KillAsync();

        Assert.Contains($"in use by process {winner.Id}", (await writers.Single(writer => writer != winner).ExitAsync()).Expect(2).Error);
        string[] stored =
            [.. Directory.GetFiles(workspace.PathOf(".thermostat/sweeps")).Select(file => Path.GetFileName(file).Split('-')[0])];
        string name = Assert.Single(names.Intersect(stored));

        // An old heartbeat spares the wait for the whole lease, whose length ClaimTests checks.
        File.SetLastWriteTimeUtc(Directory.GetFiles(workspace.PathOf(".thermostat/writer")).Single(), DateTime.UtcNow.AddHours(-1));
        ChildProcess next = workspace.Start("resume", name, "--threads", "1");
        await next.WaitForTextAsync($"{name}: running");
        Assert.Contains("no sign of life", next.Error);

        static bool IsComputing(ChildProcess writer) => writer.Error.Contains(": running");
    }
}
