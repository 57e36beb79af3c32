using System.Globalization;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Speed;

/// <summary>One of the C++ programs in benchmarks/baseline, compiled for this processor.</summary>
internal sealed class Baseline : IDisposable
{
    private readonly Workspace _workspace = new();

    public static async Task<Baseline> CompileAsync(string source)
    {
        var baseline = new Baseline();
        string[] flags = ["-O3", "-march=native", "-fcx-limited-range", "-fno-math-errno", "-w", "-o", "program"];
        ChildProcess compiler = baseline._workspace.StartProgram("g++", [Repository.PathOf($"benchmarks/baseline/{source}"), .. flags]);
        (await compiler.ExitAsync()).Expect(0);
        return baseline;
    }

    /// <summary>Runs it, and returns the numbers on each line of its output.</summary>
    public async Task<double[][]> RunAsync(string arguments)
    {
        Outcome outcome =
            await _workspace.StartProgram(_workspace.PathOf("program"), arguments.Split(' ')).ExitAsync(TimeSpan.FromHours(1));
        return
        [
            .. from line in outcome.Expect(0).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
               select line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                   .Where(word => !char.IsLetter(word[0]))
                   .Select(word => double.Parse(word, CultureInfo.InvariantCulture))
                   .ToArray(),
        ];
    }

    public void Dispose() => _workspace.Dispose();
}
