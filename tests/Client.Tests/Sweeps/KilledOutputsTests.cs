using System.Text.Json.Nodes;
using OrleansThermostat.Reports.Folder;
using Xunit.Abstractions;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>
/// A command is killed between its last run and its exit. The moment is a random one of its changes to files, so it does not depend on
/// the machine's speed. OUTPUT_KILL_CASES sets a longer search, which also kills while another sweep's outputs are moved aside.
/// </summary>
[Trait("Stage", "2")]
public sealed class KilledOutputsTests(ITestOutputHelper log)
{
    // It counts the workspace's changes from the run's checkpoint on, and kills the process in place of the change KILL_AT.
    private const string Killer = """
        #include <dlfcn.h>
        #include <fcntl.h>
        #include <signal.h>
        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>
        #include <unistd.h>
        static int begun, changes;
        static void change(const char *path) {
          if (!strstr(path, "/thermostat-") || !(begun |= strstr(path, "/runs/") != 0)) return;
          int log = open("changes", O_WRONLY | O_CREAT | O_APPEND, 0600);
          dprintf(log, "%s\n", path);
          close(log);
          if (__sync_fetch_and_add(&changes, 1) == atoi(getenv("KILL_AT"))) { kill(getpid(), SIGKILL); for (;;) pause(); }
        }
        #define NEXT(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))
        int rename(const char *from, const char *to) { change(to); return NEXT(rename)(from, to); }
        int unlink(const char *path) { change(path); return NEXT(unlink)(path); }
        int rmdir(const char *path) { change(path); return NEXT(rmdir)(path); }
        int fsync(int file) {
          char link[64], path[4096] = "";
          snprintf(link, sizeof link, "/proc/self/fd/%d", file);
          if (readlink(link, path, sizeof path - 1) > 0) change(path);
          return NEXT(fsync)(file);
        }
        """;

    private const string Run = $"{SmallSweeps.Run} --name s --replicas 1 --samples 120 --set run.checkpoint_seconds=1e6";

    private static readonly int? Cases = int.TryParse(Environment.GetEnvironmentVariable("OUTPUT_KILL_CASES"), out int n) ? n : null;

    /// <summary>The sweep whose outputs the folder holds at first: the same one at half its length, or another.</summary>
    public static TheoryData<string> EarlierSweeps => Cases is null ? ["s"] : ["s", "other"];

    [SkippableTheory]
    [MemberData(nameof(EarlierSweeps))]
    public async Task Command_KilledAfterItsLastRun_LeavesAWholeFolderOrSaysSo_AndMendsIt(string earlier)
    {
        using var undisturbed = new Workspace();
        await PrepareAsync(undisturbed, earlier);
        (await RunAsync(undisturbed, killAt: -1)).Expect(0);
        int changes = File.ReadAllLines(undisturbed.PathOf("changes")).Length, cases = Math.Min(Cases ?? 3, changes);

        // One moment in each of as many equal stretches.
        var random = new Random(1);
        for (int stretch = 0; stretch < cases; stretch++)
        {
            int moment = random.Next(stretch * changes / cases, (stretch + 1) * changes / cases);
            Exception? failure = await Record.ExceptionAsync(() => KillAndMendAsync(earlier, moment, undisturbed));
            Assert.True(failure is null, $"Killed at change {moment} of {changes}:\n{failure}");
        }
    }

    private async Task KillAndMendAsync(string earlier, int moment, Workspace undisturbed)
    {
        using var workspace = new Workspace();
        Dictionary<string, string> before = await PrepareAsync(workspace, earlier);

        Outcome killed = await RunAsync(workspace, moment);
        Dictionary<string, string> left = Outputs(workspace, "out");
        JsonNode listed = (await workspace.JsonAsync("list")).AsArray().Single(sweep => (string?)sweep!["name"] == "s")!;
        bool isMarked = left.ContainsKey(IncompleteMark.FileName), isCompleted = (string?)listed["state"] == "completed";
        string change = Path.GetRelativePath(workspace.Folder, File.ReadLines(workspace.PathOf("changes")).Last());
        log.WriteLine($"{moment}: exit {killed.ExitCode} at {change}; marked {isMarked}; listed as {listed["state"]}");

        JsonNode mended = await workspace.JsonAsync(Run);
        Dictionary<string, string> whole = Outputs(workspace, "out");

        Assert.True(isCompleted || (bool)listed["interrupted"]!);
        if (isCompleted || !isMarked)
        {
            // A folder that has not been touched is whole too, but its sweep has yet to say so.
            Assert.Equal(isCompleted || left["results.json"] != before["results.json"] ? whole : before, left);
        }

        Assert.Equal(JsonNode.Parse(File.ReadAllText(undisturbed.PathOf("out/results.json")))!.Bits(), mended.Bits());
        Assert.Equal("completed", (string?)(await workspace.JsonAsync("status s"))["state"]);
        Assert.Equal(Entries(undisturbed), Entries(workspace));
        if (earlier != "s")
        {
            Assert.Equal(before, Outputs(workspace, "out.1"));
        }
    }

    private static async Task<Dictionary<string, string>> PrepareAsync(Workspace workspace, string earlier)
    {
        Skip.IfNot(await workspace.TryPreloadAsync(Killer), Preload.Needs);
        await workspace.CompleteAsync(earlier, replicas: 1);
        return Outputs(workspace, "out");
    }

    private static Task<Outcome> RunAsync(Workspace workspace, int killAt)
    {
        workspace.Environment["KILL_AT"] = $"{killAt}";
        return workspace.RunAsync($"{Run} --out out".Split(' '));
    }

    /// <summary>The files that a user sees in a folder.</summary>
    private static Dictionary<string, string> Outputs(Workspace workspace, string folder) => (
        from path in Directory.GetFiles(workspace.PathOf(folder), "*", SearchOption.AllDirectories)
        let file = Path.GetRelativePath(workspace.PathOf(folder), path)
        where !file.StartsWith('.')
        select (file, File.ReadAllText(path))).ToDictionary();

    /// <summary>All in the workspace, hidden or not, but the sweep's folders, whose names are random. A record's copies are one.</summary>
    private static string[] Entries(Workspace workspace) =>
    [
        .. (from path in Directory.GetFileSystemEntries(workspace.Folder, "*", SearchOption.AllDirectories)
            where Path.GetFileName(Path.GetDirectoryName(path)) is not ("runs" or "points")
            let isInOne = path.Contains("/runs/") || path.Contains("/points/")
            let entry = isInOne ? Path.GetFileName(path) : Path.GetRelativePath(workspace.Folder, path)
            select entry.Replace(".previous", "")).Distinct().Order(),
    ];
}
