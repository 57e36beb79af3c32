using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Reports.Folder;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Outputs.Tests;

public sealed class FailedAnalysisTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void PointWhoseAnalysisThrows_KeepsItsNumbersAndCostsNoOther(int broken)
    {
        using var workspace = new Workspace();
        PointResult[] points = [.. Sweeps.PaperPoints];

        // The ideal gas refuses this temperature.
        points[broken] = points[broken] with { Averages = points[broken].Averages! with { FermionTemperature = new(double.NaN, null) } };
        SweepResults results = Sweeps.Results(Sweeps.Paper, points);
        OutputFolder.Write(results, workspace.Folder);

        JsonArray written = JsonNode.Parse(File.ReadAllText(workspace.PathOf("results.json")))!["points"]!.AsArray();
        JsonArray healthy = Sweeps.PaperResults.Json()["points"]!.AsArray();
        Assert.Equal((double)healthy[broken]!["energy"]!["mean"]!, (double)written[broken]!["energy"]!["mean"]!);
        Assert.True(results.Points[broken].Doubts("energy"));
        Assert.Contains("The analysis of this point has failed", results.Printed());
        Assert.All(
            Enumerable.Range(0, points.Length).Except([broken]), at => Assert.True(JsonNode.DeepEquals(healthy[at], written[at])));
    }
}
