using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OrleansThermostat.Client.Tests;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Reports.Folder;
using OrleansThermostat.Reports.Page;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Outputs.Tests;

public sealed class RealSystemTests : IDisposable
{
    private static readonly SweepResults Dot = Dots.Results(Dots.Six);

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void Json_OfADotHasItsParametersAndObservablesInItsUnits()
    {
        JsonObject point = Dot.Json()["points"]![1]!.AsObject();

        Assert.Equal([3, 3], point["parameters"]!["system.species"].Numbers());
        Assert.Equal(1, (double)point["parameters"]!["interaction.coulomb"]!);
        Assert.Equal(2 * 22, (double)point["energy"]!["mean"]!, 1e-9);
        Assert.Equal(2 * (22 + Dots.Correction), (double)point["mean_field_energy"]!["mean"]!, 1e-9);

        // ħ²/mω is 76.1996 meV nm² / (0.067 × 2 meV).
        Assert.Equal(2.5 * 568.654, (double)point["mean_squared_radius"]!["mean"]!, 0.01);
        Assert.Equal(2, point["species_occupations"]!.AsArray().Count);
        Assert.Equal(point["occupations"]!["mean"].Numbers(), point["species_occupations"]![1]!["mean"].Numbers());
        Assert.Equal(21, point["pair_distances"]!["like"]!["distance"].Numbers().Length);
        Assert.Equal((0.8, 0.4), ((double)point["convergence"]!["acceptance"]!, (double)point["convergence"]!["log_weight_spread"]!));
        Assert.DoesNotContain("fermion_temperature", point);

        double[] radii = point["density"]!["position"].Numbers();
        Assert.Equal(6, radii.Zip(point["density"]!["mean"].Numbers(), (r, n) => Math.Tau * r * n).Sum() * radii[1], 0.05);
    }

    [Fact]
    public void HeatCapacityFromEnergies_StandsWithItsInterval()
    {
        OutputFolder.Write(Dot, _workspace.Folder);
        JsonNode slope = Dot.Json()["points"]![1]!["heat_capacity_from_energies"]!;

        Assert.Equal((0.5, 2, 4), ((double)slope["from"]!, (double)slope["to"]!, (double)slope["mean"]!));
        Assert.Equal(0.01 * Math.Sqrt(2) / 0.75, (double)slope["error"]!, 1e-12);
        Assert.Equal("4", _workspace.Rows("summary.csv")[1]["heat_capacity_from_energies_kB"]);
        Assert.Contains("4.000(19)", Dot.Printed());
    }

    [Theory]
    [InlineData("correlated", true)]
    [InlineData("collapse", false)]
    public void UncorrectedValues_AreMarkedInEveryOutput(string method, bool marked)
    {
        SweepResults results = Dots.Results(Dots.Six with { Methods = [method] });
        OutputFolder.Write(results, _workspace.Folder);
        JsonNode point = results.Json()["points"]![0]!;

        Assert.All(
            [point["occupations"], point["heat_capacity"], point["species_occupations"]![0]],
            field => Assert.Equal(marked, (bool?)field!["mean_field"] ?? false));
        Assert.Null(point["energy"]!["mean_field"]);
        Assert.Equal(marked ? "heat_capacity occupations species_occupations" : "", _workspace.Rows("summary.csv")[0]["mean_field"]);
        Assert.Equal(marked, bool.Parse(_workspace.Rows("occupations.csv")[0]["mean_field"]));
        Assert.All(
            new[] { "E*", "C*", "p_0*", "neither exact nor a bound" },
            part => Assert.Equal(marked, Regex.Replace(results.Printed(), @"\s+", " ").Contains(part)));
        Assert.All(
            new[] { "occupations", "heat-capacity" },
            plot => Assert.Equal(marked, File.ReadAllText(_workspace.PathOf($"plots/{plot}.svg")).Contains("(mean field)")));
    }

    [Fact]
    public void Report_OfADotOpensWithItsEnergyAndCloudAndLeavesOutThePapersFigures()
    {
        Report report = Report.Of(Dot);

        string opening = report.Page[..report.Page.IndexOf("<section", StringComparison.Ordinal)];
        Assert.Equal(["energy", "cloud"], Regex.Matches(opening, "class=\"thermostat\" id=\"(.*?)\"").Select(id => id.Groups[1].Value));
        Assert.Equal(
            "cloud cloud-2 cloud-3 density energy heat-capacity interaction-energy mean-squared-radius occupations pair-distances-like",
            string.Join(' ', report.Images.Keys.Order(StringComparer.Ordinal)));
    }

    [Theory, Trait("Stage", "2")]
    [InlineData(0.5, true)]
    [InlineData(0.6, false)]
    public void PublishedEnergies_AreDrawnAndCreditedWhereTheSystemMatches(double coulomb, bool matches)
    {
        SweepResults results = Dots.Results(Dots.Six with { Species = [[6]], Coulombs = [coulomb] });

        Assert.Equal(matches ? 2 * 22.8427 : null, (double?)results.Json()["points"]![2]!["published"]?["energy"]);
        Assert.Equal(matches, results.Printed().Contains("38.952(2)"));
        Assert.All(
            new[] { "path integrals (Dornheim et al. 2020)", "second hand" },
            credit => Assert.Equal(matches, Report.Of(results).Images["energy"].Contains(credit)));
    }

    [Fact]
    public void SweptKeys_GiveLabelsColumnsAndAFigure()
    {
        SweepResults results =
            Dots.Results(Dots.Six with { Dimensions = [2, 3], Species = [[3, 2]], Coulombs = [1, 2], Temperatures = [1] });
        OutputFolder.Write(results, _workspace.Folder);

        Dictionary<string, string>[] density = _workspace.Rows("density.csv");
        Assert.Equal(("3", "3+2", "2"), (density[^1]["dimensions"], density[^1]["species"], density[^1]["coulomb_oscillator_units"]));
        Assert.Equal(("", ""), (density[0]["density_per_nm3"], density[^1]["density_per_nm2"]));
        Assert.Equal(
            [("3+2", "0"), ("3+2", "1")],
            _workspace.Rows("species_occupations.csv").Select(row => (row["species"], row["species_index"])).Distinct());
        Assert.Matches(@"(?m)^ *d +λ +runs(.*\n)+ *3 +2 ", results.Printed());
        Assert.Contains("plots/energy-by-interaction-coulomb.svg", File.ReadAllText(_workspace.PathOf("report.html")));
    }

    [Theory]
    [InlineData("system.dimensions=2 --set system.species=[1,1] --set interaction.coulomb=1", "two_body", "exact", 3.68514)]
    [InlineData("system.species=[1,1] --set interaction.contact=-2", "two_body", "exact", -0.21523)]
    [InlineData("system.dimensions=3 --set system.species=[1,1]", "ideal_gas", "ideal", 3.93911)]
    public async Task Exact_GivesTheReferenceOfAnySystem(string keys, string kind, string field, double energy)
    {
        string line = $"exact --json --temperatures 0.5 --set units=oscillator --set {keys} --out";

        JsonNode point = (await InProcess.CallAsync([.. line.Split(' '), _workspace.Folder])).Expect(0).Json["points"]![0]!;

        Assert.Equal(kind, (string?)point["reference"]);
        Assert.Equal(energy, (double)point["energy"]![field]!, 1e-5);
        Assert.Equal(energy, _workspace.Rows("summary.csv")[0][$"energy_{field}_hbar_omega"].Number(), 1e-5);
    }

    [Fact]
    public void CancelledSweepWithMissingCheckpoints_SaysSoInItsOutputs()
    {
        PointResult point = Sweeps.Unsampled(Sweeps.FreeGas.Points()[0], RunState.Waiting, replicas: 3);
        point.Runs[1] = point.Runs[1] with { IsMissing = true };

        JsonNode warning = Sweeps.Results(Sweeps.FreeGas, [point], SweepState.Cancelled).Json()["points"]![0]!["warnings"]![0]!;

        Assert.Equal("missing_runs", (string?)warning["kind"]);
        Assert.Contains("1 of 3", (string?)warning["message"]);
    }
}
