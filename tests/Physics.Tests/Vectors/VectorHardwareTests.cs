using System.Diagnostics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using System.Security.Cryptography;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Tests.Dynamics;
using OrleansThermostat.Physics.Tests.Runs;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Tests.Vectors;

/// <summary>The runtime fixes the vector width at start-up, so each width needs a process of its own.</summary>
[Trait("Stage", "2")]
public sealed class VectorHardwareTests
{
    /// <summary>Runs the reference and resume tests, then prints the processor's description and a digest of three runs.</summary>
    internal static void Main()
    {
        var references = new ReferenceStateTests();
        foreach (ReferenceState state in ReferenceState.All)
        {
            references.Energies_MatchTheReference(state.Name);
            references.Derivative_MatchesTheReference(state.Name);
            references.Occupations_MatchTheReferenceAtTheStartAndAfterHalfACycle(state.Name);
        }

        foreach (string name in SystemReferenceTests.Names)
        {
            new SystemReferenceTests().State_MatchesTheReference(name);
        }

        var resumes = new ResumeTests();
        foreach (Method method in Method.All)
        {
            resumes.Run_LengthenedInPieces_HasTheSameBits(method.Name);
        }

        resumes.Run_StoppedBetweenAnyTwoSteps_HasTheSameBits("collapse");
        Console.WriteLine(Processor.Description);
        Console.WriteLine(Digest());
    }

    [Theory]
    [InlineData("DOTNET_MaxVectorTBitWidth", "512")]
    [InlineData("DOTNET_MaxVectorTBitWidth", "256")]
    [InlineData("DOTNET_EnableAVX", "0")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    public async Task ReferenceAndResumeTests_PassAtEveryVectorWidth(string variable, string value)
    {
        string expected = (variable, value) switch
        {
            ("DOTNET_EnableHWIntrinsic", _) => "no vector hardware",
            (_, "512") when Vector512.IsHardwareAccelerated => "512-bit",
            (_, "512") => "-bit",
            (_, "256") when Avx2.IsSupported => "256-bit",
            _ => "128-bit",
        };
        Assert.Contains(expected, await RunMainAsync(variable, value));
    }

    [Theory]
    [InlineData("DOTNET_TieredCompilation", "0")]
    [InlineData("DOTNET_EnableAVX512", "0")]
    public async Task Bits_DependOnlyOnTheProcessorsDescription(string variable, string value)
    {
        string output = await RunMainAsync(variable, value);
        Assert.Equal(output.Contains(Processor.Description, StringComparison.Ordinal), output.Contains(Digest(), StringComparison.Ordinal));
    }

    private static string Digest() => string.Concat(new[] { Method.Thermometer, Method.Collapse, Method.Correlated }.Select(method =>
    {
        var settings = new RunSettings { Method = method, Temperature = 1.25, BurnIn = 0 };
        var run = new Simulation(method.IsCorrelated ? settings with { System = TestSystem.Parse("2D 4+4 coulomb 2") } : settings);
        run.AdvanceTo(5);
        return Convert.ToHexString(SHA256.HashData(run.Save()));
    }));

    private static async Task<string> RunMainAsync(string variable, string value)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [typeof(VectorHardwareTests).Assembly.Location])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { [variable] = value },
        };
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, await errors);
        return await output;
    }
}
