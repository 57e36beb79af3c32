using System.Diagnostics;
using MathNet.Numerics.Statistics;
using OrleansThermostat.Harness;
using OrleansThermostat.Physics.Ensembles.Blocks;
using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Speed;

/// <summary>The ground state of 3 + 3 electrons with 10 quanta, beside few.py. Each is a whole process of one thread.</summary>
internal static class BlockComparison
{
    /// <summary>The argument with which this program solves the block and does nothing else.</summary>
    public const string AsAChild = "--solve-block";

    private const int Turns = 7;

    public static void Solve()
    {
        var block = new Block(Dimensions: 2, Fermions: 6, TwiceSpin: 0, Turns: 0);
        var force = new EffectiveForce(block.Dimensions, [new CoulombForce(1.8898)]);
        BlockLevel lowest = new BlockSolver(CancellationToken.None).Levels(block, cut: 10, levels: 1, force)[0];
        long megabytes = Process.GetCurrentProcess().PeakWorkingSet64 >> 20;
        Console.WriteLine($"{block.DeterminantsUpTo(10)} [{lowest.Energy:f5}], at most {megabytes} MB");
    }

    public static async Task CompareAsync()
    {
        using var workspace = new Workspace();
        workspace.Environment["OMP_NUM_THREADS"] = workspace.Environment["OPENBLAS_NUM_THREADS"] = "1";

        // The command runs with these settings too.
        workspace.Environment["DOTNET_TieredPGO"] = workspace.Environment["DOTNET_gcConcurrent"] = "0";
        async Task<(double Seconds, string Output)> TimeAsync(string program, params string[] arguments)
        {
            var clock = Stopwatch.StartNew();
            Outcome outcome = (await workspace.StartProgram(program, arguments).ExitAsync(TimeSpan.FromMinutes(10))).Expect(0);
            return (clock.Elapsed.TotalSeconds, outcome.Output.Trim());
        }

        List<(double Seconds, string Output)> theirs = [], ours = [];
        for (int turn = 0; turn < Turns; turn++)
        {
            theirs.Add(await TimeAsync("python3", Repository.PathOf("benchmarks/baseline/few.py"), "3,3", "1.8898", "0", "10"));
            ours.Add(await TimeAsync(Workspace.Dotnet, typeof(BlockComparison).Assembly.Location, AsAChild));
        }

        double[] medians = [theirs.Select(run => run.Seconds).Median(), ours.Select(run => run.Seconds).Median()];
        Console.WriteLine($"  few.py {medians[0]:f2} s: {theirs[0].Output}\n  ours   {medians[1]:f2} s: {ours[0].Output}");
        Console.WriteLine($"  ratio {medians[0] / medians[1]:f1}, by the medians of {Turns} turns");
    }
}
