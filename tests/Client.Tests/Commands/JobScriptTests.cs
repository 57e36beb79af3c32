using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Commands;

/// <summary>The scripts of examples/slurm and the archive's launcher, under a Slurm of mocks that signals only the shell.</summary>
[Trait("Stage", "2")]
public sealed class JobScriptTests : IDisposable
{
    private const string Endless = "temperatures = 10\nreplicas = 1\nrun.cycles = 1e9\nrun.checkpoint_seconds = 1e6\n";
    private const string Brief = "temperatures = 10\nreplicas = 1\nrun.cycles = 2\n";

    // Common on clusters. The runtime does not start under both.
    private const string Limits = "ulimit -s 262144 && ulimit -v 4194304 &&";

    private readonly Workspace _workspace = new();

    public JobScriptTests()
    {
        // The share of several-nodes.sh stays on loopback.
        Mock("thermostat", $"""
            case "$*" in *--share*) set -- "$@" --listen 127.0.0.1;; esac
            exec '{Workspace.Dotnet}' '{Workspace.ThermostatAssembly}' "$@"
            """);
        Mock("squeue", "echo 3:59:58");
        Mock("scontrol", "echo \"$@\" > requests");
        _workspace.Environment["PATH"] = $"{_workspace.PathOf("libexec")}:{Environment.GetEnvironmentVariable("PATH")}";
        foreach (string variable in (string[])["JOB_ID", "JOB_NUM_NODES", "ARRAY_JOB_ID", "ARRAY_TASK_ID"])
        {
            _workspace.Environment[$"SLURM_{variable}"] = "1";
        }

        _workspace.Environment["SLURM_JOB_END_TIME"] = "";
    }

    private bool IsRequeued => File.Exists(_workspace.PathOf("requests"));

    public void Dispose() => _workspace.Dispose();

    [SkippableTheory]
    [InlineData("one-node.sh")]
    [InlineData("several-nodes.sh")]
    [InlineData("array.sh")]
    public async Task Scancel_ThatSignalsOnlyTheShell_CheckpointsAndLeavesTheQueue(string script)
    {
        Outcome outcome = await StopAsync(Submit(script, Endless), Signal.Terminate);

        Assert.Contains("The work so far is saved", outcome.Expect(130).Error);
        Assert.False(IsRequeued);
        JsonNode status = (await InProcess.CallAsync("status", "s", "--json", "--data", _workspace.PathOf("stores/s"))).Json;
        Assert.True((double)status["runs"]![0]!["length"]! > 0);
    }

    [SkippableFact]
    public async Task FailingSqueue_LeavesTheEndOfTheJobAsTheLimit_AndTheChainGoesOn()
    {
        Mock("squeue", "exit 1");
        Outcome outcome;
        int seconds = 12;

        // On a loaded machine the job may end before the sweep has started.
        do
        {
            _workspace.Environment["SLURM_JOB_END_TIME"] = $"{DateTimeOffset.UtcNow.ToUnixTimeSeconds() + seconds}";
            outcome = await Submit("one-node.sh", Endless).ExitAsync();
            seconds *= 2;
        }
        while (outcome.Error.Contains("Repeat the command"));

        Assert.Contains("The time limit is near", outcome.Expect(130).Error);
        Assert.True(IsRequeued);
    }

    [SkippableFact]
    public async Task FailingSqueue_WithoutAKnownEnd_GoesByTheWarningSignal()
    {
        Mock("squeue", "exit 1");

        (await StopAsync(Submit("one-node.sh", Endless), Signal.User1)).Expect(130);

        Assert.True(IsRequeued);
    }

    [SkippableTheory]
    [InlineData("several-nodes.sh")]
    [InlineData("array.sh")]
    public async Task FailingSqueue_AndALargeStackLimit_LetAJobFinish(string script)
    {
        Mock("squeue", "exit 1");

        (await Submit(script, Brief, Limits).ExitAsync()).Expect(0);

        Assert.True(File.Exists(_workspace.PathOf("results/s/report.html")));
    }

    [SkippableFact]
    public async Task Launcher_ThroughALink_StartsUnderALargeStackLimit()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        File.Copy(Repository.PathOf("packaging/launcher.sh"), _workspace.PathOf("launcher"));
        File.CreateSymbolicLink(_workspace.PathOf("libexec/link"), _workspace.PathOf("launcher"));

        (await _workspace.StartProgram("bash", "-c", $"{Limits} link list").ExitAsync()).Expect(0);
    }

    private static async Task<Outcome> StopAsync(ChildProcess job, Signal signal)
    {
        await job.WaitForTextAsync("1 running");
        job.Send(signal);
        return await job.ExitAsync();
    }

    private ChildProcess Submit(string script, string study, string before = "")
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        _workspace.Write("s.toml", study);
        return _workspace.StartProgram("bash", "-c", $"{before} exec bash \"$0\" s.toml", Repository.PathOf($"examples/slurm/{script}"));
    }

    private void Mock(string command, string script)
    {
        string file = _workspace.Write($"libexec/{command}", $"#!/bin/sh\n{script}\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(file, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }
    }
}
