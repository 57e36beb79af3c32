using System.Globalization;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Speed;

/// <summary>One of the C++ programs in benchmarks/baseline, compiled for this processor.</summary>
internal sealed class Baseline : IDisposable
{
    private readonly Workspace _workspace = new();

    private static readonly string[] Flags = ["-O3", "-march=native", "-w"], Scalar = ["-fcx-limited-range", "-fno-math-errno"];

    public static async Task<Baseline> CompileAsync(string source)
    {
        var baseline = new Baseline();
        await baseline.CompileAsync(source, [.. Scalar, "-o", "program"]);
        return baseline;
    }

    /// <summary>A program for dots and atoms, as the script in baseline/systems builds it: with glibc's 512-bit exponentials.</summary>
    public static async Task<Baseline> CompileForSystemsAsync(string source)
    {
        const string Wide = "-mprefer-vector-width=512";
        var baseline = new Baseline();
        await baseline.CompileAsync("systems/vexp.cpp", [Wide, "-ffast-math", "-fopenmp-simd", "-c", "-o", "vexp.o"]);
        await baseline.CompileAsync(source, [Wide, .. Scalar, "vexp.o", "-lmvec", "-o", "program"]);
        return baseline;
    }

    public async Task<string> OutputAsync(string arguments) =>
        (await _workspace.StartProgram(_workspace.PathOf("program"), arguments.Split(' ')).ExitAsync(TimeSpan.FromHours(1)))
            .Expect(0).Output;

    /// <summary>Runs it, and returns the numbers on each line of its output.</summary>
    public async Task<double[][]> RunAsync(string arguments)
    {
        string output = await OutputAsync(arguments);
        return
        [
            .. from line in output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
               select line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                   .Where(word => !char.IsLetter(word[0]))
                   .Select(word => double.Parse(word, CultureInfo.InvariantCulture))
                   .ToArray(),
        ];
    }

    public void Dispose() => _workspace.Dispose();

    private async Task CompileAsync(string source, string[] flags) =>
        (await _workspace.StartProgram("g++", [Repository.PathOf($"benchmarks/baseline/{source}"), .. Flags, .. flags]).ExitAsync())
            .Expect(0);
}
