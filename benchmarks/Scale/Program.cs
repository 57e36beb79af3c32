using OrleansThermostat.Physics.Vectors;
using OrleansThermostat.Scale;

Dictionary<string, Func<Task>> benchmarks = new()
{
    ["embedded"] = () => ManyRuns.MeasureAsync(onCluster: false),
    ["cluster"] = () => ManyRuns.MeasureAsync(onCluster: true),
    ["points"] = ManyPoints.MeasureAsync,
    ["million"] = ManyRuns.MeasureMillionAsync,
    ["to-the-end"] = ManyRuns.MeasureToTheEndAsync,
    ["coordinator"] = Coordination.MeasureAsync,
    ["faults"] = Failover.WeatherAStormAsync,
    ["failover"] = Failover.MeasureAsync,
    ["sizing"] = Sizing.MeasureAsync,
    ["sharing"] = Sharing.MeasureSpeedAsync,
    ["checkpoints"] = Sharing.MeasureCheckpointsAsync,
    ["rejoin"] = Sharing.CheckRejoiningAsync,
    ["chain"] = Sharing.CheckChainAsync,
    ["archive"] = Archive.CheckAsync,
    ["slurm"] = JobScripts.CheckAsync,
};
if (!args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Name any of: {string.Join(", ", benchmarks.Keys)}. With no name, all run.");
    return 2;
}

Console.WriteLine($"{Environment.ProcessorCount} cores; {Processor.Description}");
foreach (string name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    Console.WriteLine($"\n{name}");
    await benchmarks[name]();
}

return 0;
