using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using OrleansThermostat.Physics.Vectors;
using OrleansThermostat.Speed;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args is [BlockComparison.AsAChild])
{
    BlockComparison.Solve();
    return 0;
}

Dictionary<string, Func<Task>> sections = new()
{
    ["coulomb"] = SystemComparison.CoulombAsync,
    ["strong"] = SystemComparison.StrongEfficiencyAsync,
    ["ground"] = SystemComparison.GroundEfficiencyAsync,
    ["stretched"] = SystemComparison.StretchedEfficiencyAsync,
    ["free-energy"] = SystemComparison.FreeEnergyAsync,
    ["efficiency"] = SystemComparison.EfficiencyAsync,
    ["scaling"] = SystemComparison.ScalingAsync,
    ["diagonalisation"] = BlockComparison.CompareAsync,
    ["derivative"] = KernelComparison.DerivativeAsync,
    ["drift"] = KernelComparison.DriftAsync,
    ["study"] = SweepTimings.StudyAsync,
    ["overhead"] = SweepTimings.OverheadAsync,
    ["collapse"] = SweepTimings.CollapseAsync,
    ["memory"] = SweepTimings.MemoryAsync,
    ["pieces"] = () => Task.FromResult(BenchmarkRunner.Run<Pieces>(
        DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)))),
};

string[] chosen = args.Length > 0 ? args : [.. sections.Keys.Except(["memory", "pieces"])];
if (chosen.FirstOrDefault(name => !sections.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no section '{unknown}'. Choose from: {string.Join(", ", sections.Keys)}.");
    return 2;
}

Console.WriteLine($"{Environment.ProcessorCount} cores, {Processor.Description}");
try
{
    foreach (string name in chosen)
    {
        Console.WriteLine($"\n{name}");
        await sections[name]();
    }
}
catch (System.ComponentModel.Win32Exception missing)
{
    Console.Error.WriteLine($"{missing.Message}. The comparison with the baseline needs g++, and python3 with SciPy, on the PATH.");
    return 1;
}

return 0;
