using System.Globalization;
using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>What an experiment on atoms measures, from the study's file to the outputs.</summary>
public sealed class AtomResultTests : IDisposable
{
    // ħω is 71.99 nK here, and the oscillator length 1.0584 µm.
    private const string Tube = """
        units = "atomic"
        temperatures = 0
        replicas = 2
        system = { particles = [1, 2], mass = "6.015 u", omega = "1.5 kHz" }
        interaction.contact = "1.135 oscillator units"
        run = { samples = 1004, shots = 2000 }
        """;

    private const double Quantum = 71.989;
    private const double Length = 1.0584;

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    /// <summary>By Busch's equation, g = 1.135 raises two atoms by 0.33684 ħω. Two of one spin do not feel it.</summary>
    [Fact]
    public async Task InteractionAndSeparationEnergies_AreThoseOfTheTwoBodyEquation_AndShareTheirEnergysMarks()
    {
        JsonNode results = await _workspace.JsonAsync("run", _workspace.Write("tube.toml", Tube));
        JsonNode pair = results["points"]![1]!, total = results["totals"]![1]!;

        Assert.All([pair["interaction_energy"]!, total["interaction_energy"]!, total["separation_energy"]!], value =>
        {
            Assert.Equal(0.33684 * Quantum, (double)value["exact"]!, 0.002);
            Assert.Equal(0.33684 * Quantum, (double)value["mean"]!, (double)value["bias"]!);
            Assert.Equal((double)pair["energy"]!["error"]!, (double)value["error"]!, 1e-6);
            Assert.True((bool)value["doubted"]!);
        });
        Assert.Equal(0, (double)results["points"]![2]!["interaction_energy"]!["exact"]!);
        Assert.Single(pair["warnings"]!.AsArray());
        Assert.Contains("separation_energy_nK", File.ReadLines(_workspace.PathOf("out/totals.csv")).First().Split(','));
        Assert.Equal(2, pair["species_density"]!.AsArray().Count);
    }

    [Fact]
    public async Task Shots_HaveARowForEachFermion_InTheStudysUnit_AndGrowAsTheSweepDoes()
    {
        string study = _workspace.Write("tube.toml", Tube);
        await _workspace.JsonAsync("run --name grown --replicas 1 --samples 300", study);
        await _workspace.JsonAsync("run --name grown", study);
        string[] grown = File.ReadAllLines(_workspace.PathOf("out/shots.csv"));

        await _workspace.JsonAsync("run", study);

        string[] headers = grown[0].Split(',');
        ILookup<string, string[]> bySpecies =
            grown.Skip(1).Select(line => line.Split(',')).ToLookup(row => row[headers.IndexOf("species")]);
        Assert.Equal(File.ReadAllLines(_workspace.PathOf("out/shots.csv")), grown);
        Assert.Equal(["shot", "species_index", "x_um"], headers[^3..]);
        Assert.Equal(["0 0", "0 1", "1 0"], bySpecies["1+1"].Take(3).Select(row => $"{row[^3]} {row[^2]}"));
        Assert.Equal([2000, 4000, 4000], bySpecies.Select(rows => rows.Count()));
        double squares = bySpecies["2"].Average(row => Math.Pow(double.Parse(row[^1], CultureInfo.InvariantCulture), 2));
        Assert.Equal(Length * Length, squares, 0.06);
        Assert.True(File.Exists(_workspace.PathOf("out/plots/shots.svg")));
    }

    [Fact]
    public async Task TooManyShots_AreRefusedByTheirKey()
    {
        Outcome refused = await _workspace.CallAsync("run --method collapse --set system.species=20,20 --set run.shots=50000");

        Assert.Contains("run.shots must be from 0 to 25000", refused.Expect(2).Error);
    }
}
