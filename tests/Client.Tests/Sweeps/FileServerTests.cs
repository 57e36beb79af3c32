using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>A store and outputs on NFS, whose habits are given to the command's system calls.</summary>
[Trait("Stage", "2")]
public sealed class FileServerTests : IDisposable
{
    // From the call QUOTA_AFTER on, a written file of the workspace loses its content, and only the call QUOTA_CALL says so.
    private const string OverQuota = """
        #include <errno.h>
        #include <fcntl.h>
        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>
        #include <sys/syscall.h>
        #include <unistd.h>
        static int calls;
        static int fails(const char *call, int file) {
          char link[64], path[4096] = "";
          snprintf(link, sizeof link, "/proc/self/fd/%d", file);
          if (strcmp(call, getenv("QUOTA_CALL")) || (fcntl(file, F_GETFL) & O_ACCMODE) != O_WRONLY
              || readlink(link, path, sizeof path - 1) < 0 || !strstr(path, "/thermostat-") || lseek(file, 0, SEEK_END) <= 0) return 0;
          int log = open("calls", O_WRONLY | O_CREAT | O_APPEND, 0600);
          write(log, ".", 1);
          syscall(SYS_close, log);
          return __sync_add_and_fetch(&calls, 1) > atoi(getenv("QUOTA_AFTER")) && ftruncate(file, 0) == 0;
        }
        int fsync(int file) { return fails("fsync", file) ? errno = EDQUOT, -1 : syscall(SYS_fsync, file); }
        int close(int file) { int failed = fails("close", file), closed = syscall(SYS_close, file);
            return failed ? errno = EDQUOT, -1 : closed; }
        """;

    private const string LocksOfNfs = """
        #include <errno.h>
        #include <fcntl.h>
        #include <sys/file.h>
        #include <sys/syscall.h>
        #include <unistd.h>
        int flock(int file, int how) {
          return (how & LOCK_EX) && (fcntl(file, F_GETFL) & O_ACCMODE) == O_RDONLY ? errno = EBADF, -1 : syscall(SYS_flock, file, how);
        }
        """;

    // A sweep's record is written only once the file "go" exists, and a second later.
    private const string SlowRecord = """
        #include <stdio.h>
        #include <string.h>
        #include <sys/syscall.h>
        #include <unistd.h>
        int fsync(int file) {
          char link[64], path[4096] = "";
          snprintf(link, sizeof link, "/proc/self/fd/%d", file);
          if (readlink(link, path, sizeof path - 1) > 0 && strstr(path, "/sweeps/paper-")) {
            while (access("go", F_OK)) usleep(10000);
            sleep(1);
          }
          return syscall(SYS_fsync, file);
        }
        """;

    private static readonly string[] Extend = ["extend", "s", "--samples", "120", "--out", "out"];

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [SkippableTheory]
    [InlineData("fsync", 1)]
    [InlineData("close", 2)]
    public async Task OverQuota_FromARandomCallOn_LosesNothingAndSaysSo(string call, int seed)
    {
        using var clean = new Workspace();
        (Outcome undisturbed, _) = await ExtendOverQuotaAsync(clean, call, after: int.MaxValue);
        string expected = (await clean.JsonAsync($"{SmallSweeps.Run} --name straight --replicas 2 --samples 120")).Bits();
        int outputs = Directory.GetFiles(clean.PathOf("out"), "*", SearchOption.AllDirectories).Length;

        // On a busy machine the references are slow, and the outputs are then written once before them and once after.
        int writings = undisturbed.Error.Contains("What was measured is in") ? 2 : 1;

        // Each writing has one more file: the mark of an incomplete folder.
        int ofStore = File.ReadAllText(clean.PathOf("calls")).Length - writings * (outputs + 1);

        // One in each half of the store's writes, and one among the outputs. The store's number varies a little with the timing.
        var random = new Random(seed);
        foreach (int after in (int[])[random.Next(ofStore / 2), random.Next(ofStore / 2, ofStore), ofStore + random.Next(outputs - 4)])
        {
            using var workspace = new Workspace();
            (Outcome outcome, string earlier) = await ExtendOverQuotaAsync(workspace, call, after);

            Assert.NotEqual(0, outcome.ExitCode);
            Assert.Contains("quota", outcome.Error);
            Assert.DoesNotContain("is saved", outcome.Error);
            Assert.DoesNotContain("   at ", outcome.Error);
            Assert.Equal(earlier, Outputs(workspace));
            Assert.All(
                (await workspace.JsonAsync("status s"))["runs"]!.AsArray(), run => Assert.InRange((double)run!["length"]!, 60, 120));
            Assert.Equal(expected, (await workspace.JsonAsync("extend s --samples 120")).Bits());
        }
    }

    [SkippableFact]
    public async Task Interruption_WhoseLastCheckpointFails_DoesNotClaimThatTheWorkIsSaved()
    {
        Skip.IfNot(await _workspace.TryPreloadAsync(OverQuota.Replace("\"/thermostat-\"", "\"/runs/\"")), Preload.Needs);
        (_workspace.Environment["QUOTA_CALL"], _workspace.Environment["QUOTA_AFTER"]) = ("fsync", "0");
        ChildProcess run = _workspace.Start("run --temperatures 10 --replicas 1 --cycles 1e9 --set run.checkpoint_seconds=1e6".Split(' '));
        await run.WaitForTextAsync("1 running");

        run.Send(Signal.Terminate);

        string said = (await run.ExitAsync()).Expect(130).Error;
        Assert.DoesNotContain("is saved", said);
        Assert.Contains("may be done again", said);
    }

    [SkippableFact]
    public async Task StandardOutput_InAFileOverQuota_FailsTheCommand()
    {
        Skip.IfNot(await _workspace.TryPreloadAsync(OverQuota), Preload.Needs);
        (_workspace.Environment["QUOTA_CALL"], _workspace.Environment["QUOTA_AFTER"]) = ("fsync", "0");

        Outcome listed = await _workspace
            .StartProgram("sh", "-c", "\"$0\" \"$1\" list --json > sweeps.json", Workspace.Dotnet, Workspace.ThermostatAssembly)
                .ExitAsync();

        Assert.Contains("quota", listed.Expect(1).Error);
        Assert.Contains("quota", (await _workspace.RunAsync("init")).Expect(2).Error);
        Assert.False(File.Exists(_workspace.PathOf("study.toml")));
    }

    [SkippableFact]
    public async Task DeadProcess_IsNotTakenForRunning_WhereOnlyWritersGetAnExclusiveLock()
    {
        Skip.IfNot(await _workspace.TryPreloadAsync(LocksOfNfs), Preload.Needs);
        ChildProcess run = _workspace.Start("run", "--cycles", "1e9", "--threads", "1");
        await run.WaitForTextAsync("paper: running");

        await run.KillAsync();

        Assert.True((bool)(await _workspace.RunAsync("status", "paper", "--json")).Expect(0).Json["interrupted"]!);
    }

    [SkippableFact]
    public async Task Status_OfASweepThatIsListedButNotYetStored_WaitsForItsStart()
    {
        Skip.IfNot(await _workspace.TryPreloadAsync(SlowRecord), Preload.Needs);
        ChildProcess run = _workspace.Start("run", "--temperatures", "10", "--replicas", "1", "--cycles", "1e9");
        await run.WaitUntilAsync("its record's draft", () => Task.FromResult(
            Directory.Exists(_workspace.PathOf(".thermostat/sweeps")) && _workspace.RecordFiles("paper").Length > 0));

        Task<JsonNode> status = _workspace.JsonAsync("status paper");
        _workspace.Write("go", "");

        Assert.Equal("paper", (string?)(await status)["name"]);
    }

    /// <summary>Completes a sweep, and extends it under the stub. A command that waits for room is stopped, as its job would be.</summary>
    private static async Task<(Outcome Outcome, string Earlier)> ExtendOverQuotaAsync(Workspace workspace, string call, int after)
    {
        await workspace.CompleteAsync("s", replicas: 2);
        string earlier = Outputs(workspace);
        Skip.IfNot(await workspace.TryPreloadAsync(OverQuota), Preload.Needs);
        (workspace.Environment["QUOTA_CALL"], workspace.Environment["QUOTA_AFTER"]) = (call, $"{after}");
        ChildProcess extend = workspace.Start(Extend);
        await Wait.UntilAsync("its end", () => extend.HasExited || extend.Error.Contains("Work waits"));
        if (!extend.HasExited)
        {
            extend.Send(Signal.Terminate);
        }

        return (await extend.ExitAsync(), earlier);
    }

    private static string Outputs(Workspace workspace) => string.Concat(
        Directory.GetFiles(workspace.PathOf("out"), "*", SearchOption.AllDirectories).Order()
            .Select(file => file + File.ReadAllText(file)));
}
