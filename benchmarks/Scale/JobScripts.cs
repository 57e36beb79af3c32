using System.Text.RegularExpressions;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Scale;

/// <summary>The job scripts of examples/slurm, unchanged, under Slurm. Each must give the bits of one process.</summary>
internal static class JobScripts
{
    public static async Task CheckAsync()
    {
        using var workspace = new Workspace();
        Slurm slurm = await Slurm.StartAsync(workspace);

        string brief = SizedStudy.Text(seconds: 4, replicas: 2);
        string[] studies = [workspace.Write("a.toml", brief), workspace.Write("b.toml", "seed = 7\n" + brief)];
        await slurm.SubmitAsync("--array=1-2", "array.sh", "a.toml b.toml");
        await slurm.DrainAsync();
        await RequireSameBitsAsync("a", studies[0]);
        await RequireSameBitsAsync("b", studies[1]);
        Console.WriteLine("array.sh: two studies.");

        // More than one node can do in the shortest job that Slurm has.
        string lengthy = SizedStudy.Text(seconds: 65, replicas: 6);
        string job = await slurm.SubmitAsync("--nodes=2", "several-nodes.sh", workspace.Write("wide.toml", lengthy));
        await slurm.DrainAsync();
        Require(job, "Joined process .* on node. as node.*, with 1 compute threads");
        string alone = await RequireSameBitsAsync("wide", "wide.toml");
        Console.WriteLine("several-nodes.sh: a primary and a joiner.");

        // The warning, a minute before the end, would come at once.
        job = await slurm.SubmitAsync("--time=1 --signal=B:CONT", "one-node.sh", workspace.Write("long.toml", lengthy));
        await slurm.DrainAsync();
        int requeued = Require(job, "The time limit is near. The work so far is saved");
        SizedStudy.RequireSameBits(alone, File.ReadAllText(workspace.PathOf("results/long/results.json")));
        Console.WriteLine($"one-node.sh: {requeued + 1} jobs of a minute.");

        foreach ((string options, string script) in new[] { ("", "one-node.sh"), ("--nodes=2", "several-nodes.sh") })
        {
            job = await slurm.SubmitAsync(options, script, workspace.Write("endless.toml", "run.cycles = 1e9\n"));
            await Wait.UntilAsync("the sweep to run", () => Log(job).Contains(options == "" ? "1 running" : "2 running"));
            await slurm.CancelAsync(job);
            await slurm.DrainAsync();
            Require(job, "Interrupted. The work so far is saved");
            Console.WriteLine($"{script}: checkpoints and leaves the queue after scancel.");
        }

        async Task<string> RequireSameBitsAsync(string name, string study)
        {
            string expected = await SizedStudy.AloneAsync(workspace, study);
            SizedStudy.RequireSameBits(expected, File.ReadAllText(workspace.PathOf($"results/{name}/results.json")));
            return expected;
        }

        string Log(string job) => workspace.PathOf($"slurm-{job}.out") is var log && File.Exists(log) ? File.ReadAllText(log) : "";

        int Require(string job, string pattern) => Regex.Count(Log(job), pattern) is > 0 and int count
            ? count
            : throw new InvalidOperationException($"The log of job {job} lacks '{pattern}':\n{Log(job)}");
    }
}
