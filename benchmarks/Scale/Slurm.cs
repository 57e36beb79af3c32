using System.Security.Cryptography;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Scale;

/// <summary>A Slurm of two nodes with one core each, in namespaces. All its files are the workspace's, and it ends with that.</summary>
internal sealed class Slurm(Machine login)
{
    /// <summary>Needs root, and Debian's slurmctld, slurmd, slurm-client and munge.</summary>
    public static async Task<Slurm> StartAsync(Workspace workspace)
    {
        Network network = await Network.TryMakeAsync(workspace)
            ?? throw new InvalidOperationException("Network namespaces need Linux, root and iproute2.");
        (Machine first, Machine second) = network;
        string home = Directory.CreateDirectory(workspace.PathOf("slurm")).FullName;
        workspace.Environment["SLURM_CONF"] = workspace.Write("slurm/slurm.conf", $"""
            ClusterName=test
            SlurmctldHost={first.Name}({first.Address})
            SlurmUser=root
            AuthInfo=socket={home}/munge
            StateSaveLocation={home}/state
            SlurmdSpoolDir={home}/spool-%n
            SlurmctldPidFile={home}/controller.pid
            SlurmdPidFile={home}/%n.pid
            MailProg=/bin/true
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            SelectType=select/cons_tres
            SlurmdParameters=config_overrides
            ReturnToService=2
            NodeName={first.Name} NodeAddr={first.Address} CPUs=1
            NodeName={second.Name} NodeAddr={second.Address} CPUs=1
            PartitionName=all Nodes=ALL Default=YES

            """);
        workspace.Write("slurm/key", RandomNumberGenerator.GetHexString(64));
        workspace.Write("slurm/thermostat", $"#!/bin/sh\nexec '{Workspace.Dotnet}' '{Workspace.ThermostatAssembly}' \"$@\"\n");
        workspace.Environment["PATH"] = $"{home}:{Environment.GetEnvironmentVariable("PATH")}";
        await first.ShellAsync("chmod 755 . slurm/thermostat && chmod 600 slurm/key");

        ChildProcess munge = first.StartProgram(
            "munged", "--foreground", $"--key-file={home}/key", $"--socket={home}/munge", $"--pid-file={home}/munge.pid",
            $"--seed-file={home}/seed");
        await munge.WaitUntilAsync("its socket", () => Task.FromResult(File.Exists($"{home}/munge")));
        ChildProcess controller = first.StartProgram("slurmctld", "-D");
        Array.ForEach([first, second], node => node.StartProgram("slurmd", "-D"));
        await controller.WaitUntilAsync("two idle nodes", async () =>
            (await first.StartProgram("sinfo", "--noheader", "--format", "%D %t").ExitAsync()).Output.Trim() == "2 idle");
        return new Slurm(first);
    }

    /// <summary>Submits one of the example scripts, and returns the job's number.</summary>
    public async Task<string> SubmitAsync(string options, string script, string arguments) => (await login.ShellAsync(
        $"sbatch --parsable --cpus-per-task=1 {options} '{Repository.PathOf($"examples/slurm/{script}")}' {arguments}")).Trim();

    /// <summary>Waits until the queue is empty. Slurm holds a requeued job back for two minutes, which are waived.</summary>
    public Task DrainAsync() => Wait.UntilAsync("the jobs to end", async () =>
    {
        await Task.Delay(TimeSpan.FromSeconds(2));
        await login.ShellAsync(
            "squeue -h -t PENDING -o '%A %r' | sed -n 's/ BeginTime//p' | xargs -I JOB scontrol update job=JOB StartTime=now || true");
        return await login.ShellAsync("squeue --noheader") == "";
    }, TimeSpan.FromHours(1));

    public Task CancelAsync(string job) => login.ShellAsync($"scancel {job}");
}
