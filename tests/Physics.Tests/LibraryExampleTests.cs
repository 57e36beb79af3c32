using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests;

public sealed class LibraryExampleTests
{
    [Fact, Trait("Stage", "2")]
    public void Example_GivesTheTwoBodyEnergy()
    {
        var dot = Trapped.Electrons(up: 1, down: 1, coulomb: 1);
        ThermalResult result = Thermal.Run(dot, temperature: 0.5);
        Console.WriteLine(result.Energy);

        Assert.Matches(@"^3\.\d+ ± 0\.0\d+ \(exact 3\.685\d?\)$", result.Energy.ToString());
        Assert.Equal(3.68514, result.Energy.Mean, 0.02 + 4 * result.Energy.Error!.Value);
    }

    [Fact, Trait("Stage", "2")]
    public void ProgramOfTheSecondRelease_GivesTheTwoBodyEnergy()
    {
        var system = new FermionSystem { Dimensions = 2, Species = [1, 1], Forces = [new CoulombForce(1)] };
        var settings = new RunSettings { Method = Method.Correlated, Temperature = 0.5, System = system };
        var run = new Simulation(settings);
        run.AdvanceTo(3_000);
        Verdict verdict = Judge.Point(settings, Reduction.Of(settings, [run.Record()]));
        Estimate energy = verdict.Energy.Measured!.Value;
        Console.WriteLine($"E = {energy.Mean:f3} ± {energy.Error:f3}, exact {verdict.Energy.Exact:f3}, {verdict.Warnings.Count} warnings");

        Assert.Equal(3.68514, verdict.Energy.Exact!.Value, 1e-4);
        Assert.Equal(3.68514, energy.Mean, 0.02 + 4 * energy.Error!.Value);
    }

    [Fact]
    public void ProgramOfTheFirstRelease_GivesTheCanonicalEnergy()
    {
        var settings = new RunSettings { Method = Method.Collapse, Temperature = 1.25, Fermions = 4, Interaction = PairForce.None };
        var run = new Simulation(settings);
        run.AdvanceTo(20_000);
        Estimate energy = Reduction.Of(settings, [run.Record()])!.Energy;
        Console.WriteLine($"E = {energy.Mean:f3} ± {energy.Error:f3}, exact {new IdealGas(4).Energy(1.25):f3}");

        Assert.Equal(78.3295257 / 8, energy.Mean, 4 * energy.Error!.Value);
    }

    [Fact]
    public void Example_IsTheOneInThePackagesReadme()
    {
        string source = File.ReadAllText(ThisFile());
        string readme = File.ReadAllText(Path.Combine(Path.GetDirectoryName(ThisFile())!, "../../Physics/README.md"));
        string[] lines = readme.Split("```")[1].Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];

        // This file's namespace lies within the one that the example imports.
        Assert.Equal("using OrleansThermostat.Physics;", lines[0]);
        Assert.InRange(lines.Length, 2, 5);
        Assert.All(lines[1..], line => Assert.Contains(line, source));
    }

    private static string ThisFile([CallerFilePath] string path = "") => path;
}
