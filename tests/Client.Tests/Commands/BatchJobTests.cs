using System.Globalization;
using System.Text.Json.Nodes;
using OrleansThermostat.Client.Commands;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Tests.Sweeps;

namespace OrleansThermostat.Client.Tests.Commands;

/// <summary>The limits within which a scheduler runs a command.</summary>
public sealed class BatchJobTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("3:50:00", 13_800)]
    [InlineData("230m", 13_800)]
    [InlineData("3h50min", 13_800)]
    [InlineData("4h", 14_400)]
    [InlineData("1.5 H", 5_400)]
    [InlineData("90s", 90)]
    [InlineData("59:58", 3_598)]
    [InlineData("48:00:00", 172_800)]
    [InlineData("2-00:00:01", 172_801)]
    [InlineData("2-12", 216_000)]
    [InlineData("1-12:00", 129_600)]
    [InlineData("3:75:00", 15_300)]
    [InlineData("1h 30m", 5_400)]
    [InlineData("1 hour + 30 minutes", 5_400)]
    [InlineData("UNLIMITED", double.PositiveInfinity)]
    [InlineData("INFINITE", double.PositiveInfinity)]
    [InlineData("NOT_SET", double.PositiveInfinity)]
    [InlineData("INVALID", double.PositiveInfinity)]
    [InlineData("0", double.PositiveInfinity)]
    public void TimeLimit_InAnyForm_IsReadAndLeavesAMargin(string text, double seconds)
    {
        Assert.Equal(seconds, TimeLimit.Parse(text, jobEnd: null, Assert.Fail));
        Assert.InRange(TimeLimit.MarginOf(seconds), 9, 30);
    }

    [Theory]
    [InlineData("240", null, 14_400, "read as minutes")]
    [InlineData("", null, double.PositiveInfinity, "no limit")]
    [InlineData("", "1000", 1, "SLURM_JOB_END_TIME")]
    public void TimeLimit_ThatIsBareOrEmpty_SaysHowItIsRead(string text, string? jobEnd, double seconds, string note)
    {
        List<string> notes = [];

        Assert.Equal(seconds, TimeLimit.Parse(text, jobEnd, notes.Add));
        Assert.Contains(note, Assert.Single(notes));
    }

    [Theory]
    [InlineData("0s")]
    [InlineData("-4h")]
    [InlineData("1h 30")]
    [InlineData("4 weeks")]
    public void TimeLimit_ThatIsNoTime_IsRefusedWithTheForms(string text) =>
        Assert.Contains("3:50:00", Assert.Throws<InputException>(() => TimeLimit.Parse(text, null, Assert.Fail)).Message);

    [Fact, Trait("Stage", "2")]
    public async Task TimeLimit_StopsASweepWithItsWorkSaved_AndLetsAShortOneFinish()
    {
        const string Endless = "run --name long --temperatures 10 --replicas 1 --cycles 1e9 --set run.checkpoint_seconds=1e6";

        // On a loaded machine the first limit may pass before anything is computed.
        for (int seconds = 6; await _workspace.ProgressAsync("long") == 0; seconds *= 2)
        {
            Outcome stopped = await _workspace.CallAsync($"{Endless} --time-limit {seconds}s");
            Assert.Contains("The time limit is near.", stopped.Expect(130).Error);
        }

        Assert.NotEmpty((await _workspace.JsonAsync("run --temperatures 10 --replicas 1 --cycles 2 --time-limit 100d")).Bits());
    }

    [SkippableFact, Trait("Stage", "2")]
    public async Task References_TakeOneThread_AndAStopAmongThemLeavesWhatWasMeasuredAndAnInterruptedSweep()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        ChildProcess run = _workspace.Start(
            ("run --name s --method collapse --set units=oscillator --temperatures 0.5 --replicas 1 --samples 60 --threads 1 --out out "
            + "--set system.fermions=4,5 --set interaction.strength=0.5,1,1.5,2,2.5,3 --set interaction.range=0.7").Split(' '));
        await run.WaitForTextAsync("What was measured is in out");
        Dictionary<string, long> before = PoolTicks(run);
        long[] Gains() => [.. PoolTicks(run).Select(thread => thread.Value - before.GetValueOrDefault(thread.Key)).OrderDescending()];
        await run.WaitUntilAsync("a second of work", () => Task.FromResult(Gains()[0] >= 100));
        long others = Gains().Skip(1).Sum();

        run.Send(Signal.Terminate);

        Assert.Contains("the outputs are not complete", (await run.ExitAsync()).Expect(130).Error);
        Assert.InRange(others, -100, 20);
        Assert.NotEmpty(JsonNode.Parse(File.ReadAllText(_workspace.PathOf("out/results.json")))!.Bits());
        Assert.True((bool)(await _workspace.JsonAsync("list"))[0]!["interrupted"]!);
    }

    [Fact]
    public async Task Sweep_WhoseOutputsAreDue_IsCompletedByResume()
    {
        string bits = (await _workspace.CompleteAsync("s")).Bits();
        _workspace.Write($".thermostat/due-{Path.GetFileNameWithoutExtension(_workspace.RecordFiles("s")[0])}", "");
        Assert.True((bool)(await _workspace.JsonAsync("status s"))["interrupted"]!);

        Assert.Equal(bits, (await _workspace.JsonAsync("resume s")).Bits());
        Assert.Equal("completed", (string?)(await _workspace.JsonAsync("list"))[0]!["state"]);
    }

    [SkippableFact, Trait("Stage", "2")]
    public async Task Run_OnALargeNodeWithLimitedVirtualMemory_Finishes()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        _workspace.Environment["DOTNET_PROCESSOR_COUNT"] = "128";

        Outcome outcome = await InShell("ulimit -v 4194304; exec", "run --temperatures 10 --replicas 16 --cycles 2 --json").ExitAsync();

        Assert.NotEmpty(outcome.Expect(0).Json.Bits());
        Assert.DoesNotContain("ulimit", outcome.Error);
    }

    [SkippableFact, Trait("Stage", "2")]
    public async Task Run_WithTooLittleVirtualMemory_NamesTheCauseFirst()
    {
        Skip.IfNot(OperatingSystem.IsLinux());

        ChildProcess run = InShell("ulimit -c 0; ulimit -v 2097152; exec", "run --cycles 1e9");
        await run.WaitForTextAsync("raise that limit");

        Assert.StartsWith("Virtual memory is limited to 2.0 GB (ulimit -v)", run.Error);
    }

    [SkippableFact, Trait("Stage", "2")]
    public async Task Run_BoundToOneCore_HasOneThread()
    {
        Skip.IfNot(OperatingSystem.IsLinux());

        ChildProcess run = InShell("exec taskset -c $(taskset -cp $$ | sed 's/.*: //; s/[,-].*//')", "run --cycles 1e9");
        await run.WaitForTextAsync("paper: running");

        Assert.Equal(1, (int)(await _workspace.JsonAsync("status paper"))["threads"]!);
    }

    /// <summary>A writer's claim needs room on the disk, which a real one, mounted for this test alone, does not have.</summary>
    [SkippableFact, Trait("Stage", "2")]
    public async Task Store_OnAFullDisk_StillGivesItsResultsAndCanBeEmptied()
    {
        const string Run = "run --temperatures 10 --replicas 1 --cycles 1";
        const string Mount = "mkdir -p full && mount -t tmpfs -o size=2m none full";
        Skip.IfNot(
            OperatingSystem.IsLinux()
                && (await _workspace.StartProgram("sh", "-c", $"unshare --mount sh -c '{Mount}'").ExitAsync()).ExitCode == 0,
            "A disk of its own needs Linux and root.");
        (await _workspace.CallAsync(Run)).Expect(0);
        string script = $"""
            {Mount}
            cp -r .thermostat/* full
            cat /dev/zero > full/filling
            "$0" "$1" {Run} --data full && "$0" "$1" delete paper --data full
            """;

        Outcome outcome = await _workspace
            .StartProgram("unshare", "--mount", "sh", "-c", script, Workspace.Dotnet, Workspace.ThermostatAssembly).ExitAsync();

        Assert.Contains("No space left", outcome.Error);
        Assert.Contains("Deleted paper", outcome.Expect(0).Output);
    }

    /// <summary>The processor time of each of a process's pool threads, in hundredths of a second.</summary>
    private static Dictionary<string, long> PoolTicks(ChildProcess process) => (
        from task in Directory.GetDirectories($"/proc/{process.Id}/task")
        let status = File.ReadAllText($"{task}/stat")
        where status.Contains("TP Worker") || status.Contains("Long Ru")
        select (task, long.Parse(status.Split(") ")[1].Split(' ')[11], CultureInfo.InvariantCulture))).ToDictionary();

    private ChildProcess InShell(string before, string arguments) =>
        _workspace.StartProgram("sh", "-c", $"{before} \"$0\" \"$1\" {arguments}", Workspace.Dotnet, Workspace.ThermostatAssembly);
}
