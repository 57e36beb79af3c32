using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Outputs.Tests;

public sealed class ResultsJsonTests
{
    [Fact]
    public void Point_HoldsTheCanonicalValuesInTheStudysUnits()
    {
        JsonNode document = Sweeps.PaperResults.Json(), point = document["points"]![1]!;

        Assert.Equal((1, Sweeps.AwkwardName, "completed", "MeV"),
            ((int)document["format"]!, (string)document["name"]!, (string)document["state"]!, (string)document["energy_unit"]!));
        Assert.Equal((10, "thermometer", 2, 0),
            ((double)point["temperature"]!, (string)point["method"]!, (int)point["runs_completed"]!, (int)point["runs_failed"]!));
        Assert.Equal(78.3295257, (double)point["energy"]!["ideal"]!, 1e-7);
        Assert.Equal(0.357488, point["occupations"]!["ideal"].Numbers()[4], 1e-6);

        Averages averages = Sweeps.PaperPoints[1].Averages!;
        Assert.Equal(8 * averages.Energy.Mean, (double)point["energy"]!["mean"]!);
        Assert.Equal(8 * averages.Energy.Error, (double)point["energy"]!["error"]!);
        Assert.Equal(8 * averages.FermionTemperature.Mean, (double)point["fermion_temperature"]!["mean"]!);
        Assert.Equal(8 * averages.ThermometerTemperature!.Value.Mean, (double)point["thermometer_temperature"]!["mean"]!);
        Assert.Equal(Sweeps.PaperPoints[1].Runs[1].Final!.Occupations, point["runs"]![1]!["final"]!["occupations"].Numbers());
    }

    [Fact]
    public void Point_HoldsOnlyWhatItsMethodMeasures()
    {
        JsonNode points = Sweeps.PaperResults.Json()["points"]!;
        JsonObject thermometer = points[0]!.AsObject(), collapse = points[4]!.AsObject();

        Assert.DoesNotContain("heat_capacity", thermometer);
        Assert.DoesNotContain("thermometer_temperature", collapse);
        Assert.DoesNotContain("levels", collapse);
        Assert.True((double)collapse["heat_capacity"]!["error"]! > 0);
        Assert.Contains("cannot resolve", (string)collapse["why_not_exact"]!);
    }

    [Fact]
    public void Density_IntegratesToTheFermionsInTheStudysUnits()
    {
        JsonNode density = Sweeps.PaperResults.Json()["points"]![5]!["density"]!;
        double[] x = density["position"].Numbers();

        Assert.Equal(2.276715 * Sweeps.PaperPoints[5].Averages!.Positions[0], x[0], 1e-4);
        Assert.Equal(4, density["mean"].Numbers().Sum() * (x[1] - x[0]), 0.01);
        Assert.Equal(4, density["ideal"].Numbers().Sum() * (x[1] - x[0]), 0.01);
    }

    [Theory]
    [InlineData(0.01, 12)]
    [InlineData(4, 43)]
    public void Occupations_EndWhereTheRestIsNegligible(double temperature, int atLeast)
    {
        JsonNode occupations = Sweeps.Canonical(Sweeps.FreeGas with { Temperatures = [temperature] })
            .Json()["points"]![0]!["occupations"]!;
        double[] mean = occupations["mean"].Numbers();

        Assert.All(new[] { "error", "ideal", "exact" }, key => Assert.Equal(mean.Length, occupations[key]!.AsArray().Count));
        Assert.True(mean.Length >= atLeast && 4 - mean.Sum() < 1e-4);
        Assert.True(mean.Length == 12 || 4 - mean.SkipLast(1).Sum() >= 1e-4);
    }

    [Fact]
    public void Occupations_FollowAMeasuredTailBeyondTheCanonicalOne()
    {
        Estimate[] outlier = [.. Enumerable.Range(0, 100).Select(level => new Estimate(level is < 3 or 70 ? 1 : 0, null))];

        JsonNode point = Sweeps.Canonical(Sweeps.FreeGas, averages => averages with { Occupations = outlier })
            .Json()["points"]![0]!;

        Assert.Equal(71, point["occupations"]!["mean"].Numbers().Length);
        Assert.All(point["occupations"]!["error"]!.AsArray(), Assert.Null);
    }

    [Fact]
    public void Occupations_SayWhatLiesBeyondTheRecordedLevels()
    {
        JsonNode point = Sweeps.Canonical(
            Sweeps.FreeGas with { Temperatures = [5] },
            averages => averages with { Occupations = [.. averages.Occupations.Take(20)] }).Json()["points"]![0]!;

        Assert.Equal(20, point["occupations"]!["ideal"].Numbers().Length);
        Assert.Equal(4 - point["occupations"]!["mean"].Numbers().Sum(), (double)point["occupations"]!["rest"]!["mean"]!, 1e-12);
        Assert.Equal("levels_cut", (string)Assert.Single(point["warnings"]!.AsArray())!["kind"]!);
    }

    [Fact]
    public void EqualSweeps_DifferOnlyInProvenance()
    {
        static string WithoutProvenance(string json) =>
            json[..json.IndexOf("\"provenance\"", StringComparison.Ordinal)]
            + json[json.IndexOf("\"points\":", StringComparison.Ordinal)..];
        static RunResult Elsewhere(RunResult run) =>
            run with { Status = run.Status with { Silo = "far" }, ComputeSeconds = 7, Derivatives = 9, Machines = ["a", "b"] };
        PointResult[] moved =
            [.. Enumerable.Reverse(Sweeps.PaperPoints).Select(point => point with { Runs = [.. point.Runs.Select(Elsewhere)] })];

        string first = Sweeps.PaperResults.JsonText();
        string second = Sweeps.Results(Sweeps.Paper with { Temperatures = [20, 5, 30, 10] }, moved, day: 2).JsonText();

        Assert.NotEqual(first, second);
        Assert.Equal(WithoutProvenance(first), WithoutProvenance(second));
    }

    [Theory]
    [InlineData(RunState.Waiting, SweepState.Cancelled, "cancelled", 0)]
    [InlineData(RunState.Failed, SweepState.Completed, "completed", 2)]
    public void PointWithoutSamples_HasNullsBesideItsReferences(RunState runs, SweepState sweep, string state, int failed)
    {
        JsonNode document =
            Sweeps.Results(Sweeps.Paper, [.. Sweeps.Paper.Points().Select(at => Sweeps.Unsampled(at, runs, 2))], sweep).Json();
        JsonNode point = document["points"]![0]!;

        Assert.Equal((state, 0, failed), ((string)document["state"]!, (int)point["runs_completed"]!, (int)point["runs_failed"]!));
        Assert.Null(point["energy"]!["mean"]);
        Assert.Null(point["runs"]![0]!["final"]);
        Assert.Equal(failed > 0, point["runs"]![0]!["failure"] is not null);
        Assert.All(point["occupations"]!["mean"]!.AsArray(), Assert.Null);
        Assert.Equal(point["occupations"]!["ideal"].Numbers().Length, point["occupations"]!["mean"]!.AsArray().Count);
    }

    [Fact]
    public void NumberThatIsNotFinite_IsNull()
    {
        JsonNode energy =
            Sweeps.Canonical(Sweeps.FreeGas, averages => averages with { Energy = new(double.PositiveInfinity, null) })
            .Json()["points"]![0]!["energy"]!;

        Assert.Null(energy["mean"]);
    }

    [Fact]
    public void References_GiveThePublishedGroundStateAndNothingMeasured()
    {
        // Two fermions at g = 1 in arXiv:2304.04725.
        var study = new Study { Fermions = [2], Strengths = [0.7978846], Range = Math.Sqrt(0.5), Temperatures = [0.1] };

        JsonObject point = Sweeps.References(study).Json()["points"]![0]!.AsObject();

        Assert.Equal(10, point["levels"].Numbers().Length);
        Assert.Equal(8 * 2.067054, point["levels"].Numbers()[0], 8 * 3e-4);
        Assert.Equal(8 * 2.067054, (double)point["energy"]!["exact"]!, 8 * 3e-4);
        Assert.Equal(["ideal", "exact"], point["energy"]!.AsObject().Select(field => field.Key));
        Assert.DoesNotContain("mean", point["occupations"]!.AsObject());
        Assert.DoesNotContain("runs", point);
    }

    [Fact]
    public void ManySystems_LeaveDiagonalisationToTheExactCommand()
    {
        Study study =
            Sweeps.FreeGas with { Fermions = [2], Range = 1, Strengths = [.. Enumerable.Range(0, 14).Select(i => (double)i)] };

        JsonNode points = Sweeps.Canonical(study).Json()["points"]!;

        Assert.NotNull(points[0]!["levels"]);
        Assert.Contains("thermostat exact", (string)points[1]!["why_not_exact"]!);
        Assert.Equal("two_body", (string)points[1]!["reference"]!);
    }
}
