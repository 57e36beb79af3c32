using System.Text.Json.Nodes;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Reports.Folder;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Outputs.Tests;

/// <summary>The sums over spin in the files.</summary>
public sealed class TotalTests : IDisposable
{
    private const string Dot = """
        units = "electronic"
        temperatures = "3 K"
        system = { dimensions = 2, particles = [1, 2], omega = 3, mass = 0.067, permittivity = 12.4, field = 4 }
        """;

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void EachGFactor_HasItsOwnTotals_AndItsSpinAddsToTheMagnetisation()
    {
        // The Zeeman energy is g μ_B B, and ħω_c = 2 μ_B B / m in units of the electron's mass.
        const double Temperature = 3 * 0.0861733, Zeeman = 10 * 0.0578838 * 4, Cyclotron = 2 * 0.0578838 * 4 / 0.067;

        OutputFolder.Write(Sweeps.References(Read($"{Dot}\nsystem.g_factor = [0, -10]")), _workspace.Folder);

        Dictionary<string, string>[] single = [.. _workspace.Rows("totals.csv").Where(row => row["particles"] == "1")];
        Assert.Equal(["0", "-10"], single.Select(row => row["g_factor"]));
        Assert.All(single, row => Assert.Equal("0.067", row["mass_m_e"]));
        Assert.Equal(
            Zeeman / 2 * Math.Tanh(Zeeman / 2 / Temperature) / Cyclotron,
            single[1]["magnetisation_exact"].Number() - single[0]["magnetisation_exact"].Number(), 1e-5);
    }

    [Fact]
    public void References_HaveTheProbabilityOfEverySector()
    {
        OutputFolder.Write(Sweeps.References(Read(Dot)), _workspace.Folder);

        Dictionary<string, string> pair = _workspace.Rows("totals.csv")[1];
        double[] probabilities = [pair["probability_excess_0_exact"].Number(), pair["probability_excess_2_exact"].Number()];
        Assert.Equal(1, probabilities.Sum(), 1e-12);
        Assert.Equal(probabilities, _workspace.Rows("sectors.csv")[1..].Select(row => row["probability_exact"].Number()));
    }

    /// <summary>One electron is exact, and its addition energy rests on a pair in a strong field.</summary>
    [Fact, Trait("Stage", "2")]
    public void Difference_CarriesTheWarningsOfItsTerms_IntoEveryFile()
    {
        Study study = Read($"{Dot}\nmethod = 'correlated'\nreplicas = 2\nrun.samples = 200");
        SweepResults results = Sweeps.Results(study, Sweeps.Simulate(study));

        OutputFolder.Write(results, _workspace.Folder);

        Dictionary<string, string> single = _workspace.Rows("totals.csv")[0];
        JsonNode total = results.Json()["totals"]![0]!;
        Assert.Contains("strong_field", single["warnings"]);
        Assert.Equal(("true", "false"), (single["addition_energy_doubted"], single["free_energy_doubted"]));
        Assert.Equal((true, false), ((bool)total["addition_energy"]!["doubted"]!, (bool)total["free_energy"]!["doubted"]!));
    }

    private static Study Read(string text) => new StudyReader().AddText(text, "dot.toml").Resolve();
}
