using System.Text.RegularExpressions;
using OrleansThermostat.Reports.Folder;
using OrleansThermostat.Reports.Page;
using OrleansThermostat.Reports.Summaries;

namespace OrleansThermostat.Outputs.Tests;

/// <summary>The summary and the files follow the sweep's shape, in the units that were typed.</summary>
public sealed class ShapeTests
{
    [Fact]
    public void Scan_IsOneTable_WithWhatWasTypedBesideWhatItGives()
    {
        var summary = new Summary(Shapes.ScatteringLengths, mostPoints: 100);

        Sheet sheet = Assert.Single(summary.Sheets);
        Assert.Equal(["a\na0", "g\n"], sheet.Headers.Take(2));
        Assert.Equal(Enumerable.Range(-5, 10).Select(step => $"{300 * step}"), sheet.Rows.Select(row => row[0]));
        Assert.Matches(
            @"^N = 1\+1\+1, ω/2π = 1.5 kHz, ω⊥ = 15 kHz, a = -1500 to 1200 a0, g = -1.\d+ to 1.\d+ ħω ℓ, T = 30 nK, T/ħω = 0.4167$",
            summary.System);
    }

    [Fact]
    public void TwoKeys_AreOneTable_WhoseEveryPartOnTheConsoleHasBoth()
    {
        Sheet sheet = Assert.Single(new Summary(Shapes.TwoKeys, mostPoints: 100).Sheets);

        Assert.Equal(["ω\nmeV", "T\nK", "T\nmeV", "λ\n"], sheet.Headers.Take(4));
        Assert.Equal(["2", "10", "0.8617", "2.4349"], sheet.Rows[0][..4]);
        Assert.InRange(Regex.Count(Shapes.TwoKeys.Printed(), @"(?m)^ *5 +20 "), 2, 3);
    }

    [Fact, Trait("Stage", "2")]
    public void Files_KeepTheirColumns_AndAddTheTrapAndWhatWasTyped()
    {
        using var workspace = new Workspace();
        OutputFolder.Write(Shapes.Temperatures, workspace.Folder);

        string[] summary = File.ReadAllLines(workspace.PathOf("summary.csv"));

        Assert.Equal("temperature_meV", summary[0].Split(',')[5]);
        Assert.Equal(["omega_meV", "temperature_K"], summary[0].Split(',')[43..45]);
        Assert.Equal(["3", "4"], summary[1].Split(',')[43..45]);
        Assert.Equal([4, 10, 20], Shapes.Temperatures.Json()["provenance"]!["typed"]!["temperature"]!["values"].Numbers());
    }

    [Fact]
    public void Remarks_StandApartFromWarnings_AndBothNameTypedValues()
    {
        WarningGroup[] groups = [.. WarningGroup.Of(Shapes.ScatteringLengths)];
        string page = Report.Of(Shapes.ScatteringLengths).Page;

        Assert.True(groups[^1].IsRemark && !groups[0].IsRemark);
        Assert.Contains("a = -1500 to 1200 a0 (9 values)", groups[^1].Where);
        Assert.DoesNotContain("no exact reference", page.Split("<h2>Warnings</h2>")[1].Split("</section>")[0]);
        Assert.Contains("no exact reference", page.Split("<h2>Remarks</h2>")[1].Split("</section>")[0]);
    }
}
