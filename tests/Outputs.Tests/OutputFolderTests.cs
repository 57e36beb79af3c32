using System.Globalization;
using System.Xml.Linq;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Harness;
using OrleansThermostat.Physics.Units;
using OrleansThermostat.Reports.Files;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Outputs.Tests;

public sealed class OutputFolderTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public static TheoryData<string> Oddities =>
        ["waiting", "failed", "references", "no thermostat", "frozen", "no time", "hot atoms"];

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void Tables_AreTidyAndCarryTheirUnits()
    {
        OutputFolder.Write(Sweeps.PaperResults, _workspace.Folder);

        Dictionary<string, string> point = Rows("summary.csv")[1];
        Dictionary<string, string> level = Rows("occupations.csv")
            .First(row => row["temperature_MeV"] == "10" && row["level"] == "4");
        Dictionary<string, string> moment = Rows("timeseries.csv").Last(row => row["method"] == "thermometer");
        Assert.Equal(78.3295257, Number(point["energy_ideal_MeV"]), 1e-7);
        Assert.Equal(8 * Sweeps.PaperPoints[1].Averages!.Energy.Mean, Number(point["energy_MeV"]));
        Assert.Equal("", point["heat_capacity_kB"]);
        Assert.Contains("biased_range", point["warnings"]);
        Assert.Equal(0.357488, Number(level["occupation_ideal"]), 1e-6);
        Assert.Equal(154.98, Number(moment["time_fm_per_c"]) / Number(moment["time_cycles"]), 0.01);
        Assert.Equal(8 * Sweeps.PaperPoints[3].Trace!.Series[^1].Energy, Number(moment["energy_MeV"]), 1e-4);
        Assert.Contains("density_error_per_fm", Rows("density.csv")[0]);
    }

    [Fact]
    public void Outputs_HaveTheSameBytesInAnyLocale()
    {
        var foreign = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (foreign.NumberFormat.NumberDecimalSeparator, foreign.NumberFormat.NegativeSign, foreign.TextInfo.ListSeparator) =
            (",", "−", ";");
        foreign.DateTimeFormat.TimeSeparator = ".";
        Dictionary<string, string> WrittenIn(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            OutputFolder.Write(Sweeps.Results(Sweeps.Paper, Sweeps.PaperPoints), _workspace.Folder);
            return Files().ToDictionary(file => file, file => File.ReadAllText(_workspace.PathOf(file)));
        }

        Assert.Equal(WrittenIn(foreign), WrittenIn(CultureInfo.InvariantCulture));
    }

    [Fact]
    public void Rewriting_RemovesStalePlotsAndNothingElse()
    {
        OutputFolder.Write(Sweeps.PaperResults, _workspace.Folder);
        File.Copy(_workspace.PathOf("plots/packets.svg"), _workspace.PathOf("plots/figure-1.svg"));
        _workspace.Write("plots/temperature-9.svg", "<svg/>");
        _workspace.Write("notes.txt", "mine");
        SweepResults smaller = Sweeps.Canonical(Sweeps.FreeGas);

        OutputFolder.Write(smaller, _workspace.Folder);
        string[] after = Files();
        OutputFolder.Write(smaller, _workspace.PathOf("fresh"));

        Assert.Equal(["notes.txt", "plots/figure-1.svg", "plots/temperature-9.svg"], after.Except(Files("fresh")));
    }

    [Fact]
    public void FileThatCannotBeReplaced_LeavesNoLitter()
    {
        Directory.CreateDirectory(_workspace.PathOf("summary.csv"));

        Exception failure = Record.Exception(() => OutputFolder.Write(Sweeps.PaperResults, _workspace.Folder));

        Assert.True(failure is IOException or UnauthorizedAccessException);
        Assert.Equal(["results.json"], Files());
    }

    [Theory]
    [MemberData(nameof(Oddities))]
    public void OddSweep_GivesWellFormedOutputs(string oddity)
    {
        static SweepResults Run(Study study) => Sweeps.Results(study, Sweeps.Simulate(study));
        static SweepResults Without(RunState state) =>
            Sweeps.Results(Sweeps.Paper, [.. Sweeps.Paper.Points().Select(at => Sweeps.Unsampled(at, state, 2))]);
        Study small = Sweeps.Paper with { Temperatures = [10], Replicas = 1, Cycles = 1, Samples = 60 };
        SweepResults results = oddity switch
        {
            "waiting" => Without(RunState.Waiting),
            "failed" => Without(RunState.Failed),
            "references" => Sweeps.References(small with { Fermions = [2, 16], Strengths = [0, 1], Range = 1 }),
            "no thermostat" => Run(small with { Methods = ["none"], ThermometerPackets = 0 }),
            "frozen" => Run(small with { Fermions = [1], Temperatures = [0.08] }),
            "no time" => Run(small with { Cycles = 1e-6, Samples = 1 }),
            _ => Run(small with { Units = UnitSystem.Atomic, Mass = 6, Omega = 200, Temperatures = [900] }),
        };

        OutputFolder.Write(results, _workspace.Folder);

        Assert.Equal(results.Points.Count, Rows("summary.csv").Length);
        Assert.All(Files().Where(file => file.EndsWith(".csv", StringComparison.Ordinal)), file => Rows(file));
        Assert.All(
            Files("plots"), file => Assert.Equal("svg", XDocument.Load(_workspace.PathOf($"plots/{file}")).Root!.Name.LocalName));
        Assert.All(
            Files().Select(file => File.ReadAllText(_workspace.PathOf(file))).Append(results.Printed()),
            text => Assert.DoesNotMatch("NaN|Infinity|∞|[Ee]xception", text));
    }

    [Fact]
    public void Report_OfAHundredPointsPlotsEachAndStaysSmall()
    {
        Study study =
            Sweeps.FreeGas with { Fermions = [2, 4, 6, 8], Temperatures = [.. Enumerable.Range(1, 25).Select(i => i / 8.0)] };

        OutputFolder.Write(Sweeps.Canonical(study), _workspace.Folder);

        Assert.Equal(100, Files("plots").Count(file => file.StartsWith("temperature-", StringComparison.Ordinal)));
        Assert.InRange(new FileInfo(_workspace.PathOf("report.html")).Length, 0, 4_000_000);
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private string[] Files(string folder = "") =>
    [
        .. Directory.GetFiles(_workspace.PathOf(folder), "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(_workspace.PathOf(folder), file).Replace('\\', '/'))
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>Reads as numpy does: split at every comma, with identifiers for headers and no byte-order mark.</summary>
    private Dictionary<string, string>[] Rows(string file)
    {
        string text = System.Text.Encoding.UTF8.GetString(File.ReadAllBytes(_workspace.PathOf(file)));
        string[][] lines = [.. text.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];
        Assert.All(lines[0], header => Assert.Matches("^[A-Za-z][A-Za-z0-9_]*$", header));
        Assert.All(lines, line => Assert.Equal(lines[0].Length, line.Length));
        return [.. lines[1..].Select(line => lines[0].Zip(line).ToDictionary())];
    }
}
