using System.Globalization;
using System.Xml.Linq;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Units;
using OrleansThermostat.Reports.Folder;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Outputs.Tests;

public sealed class OutputFolderTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public static TheoryData<string> Oddities =>
        ["waiting", "failed", "references", "no thermostat", "frozen", "no time", "hot atoms", "dot", "brief dots"];

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void Tables_AreTidyAndCarryTheirUnits()
    {
        OutputFolder.Write(Sweeps.PaperResults, _workspace.Folder);

        Dictionary<string, string> point = _workspace.Rows("summary.csv")[1];
        Dictionary<string, string> level = _workspace.Rows("occupations.csv")
            .First(row => row["temperature_MeV"] == "10" && row["level"] == "4");
        Dictionary<string, string> moment = _workspace.Rows("timeseries.csv").Last(row => row["method"] == "thermometer");
        Assert.Equal(78.3295257, point["energy_ideal_MeV"].Number(), 1e-7);
        Assert.Equal(8 * Sweeps.PaperPoints[1].Averages!.Energy.Mean, point["energy_MeV"].Number());
        Assert.Equal("", point["heat_capacity_kB"]);
        Assert.Contains("biased_range", point["warnings"]);
        Assert.Equal(0.357488, level["occupation_ideal"].Number(), 1e-6);
        Assert.Equal(154.98, moment["time_fm_per_c"].Number() / moment["time_cycles"].Number(), 0.01);
        Assert.Equal(8 * Sweeps.PaperPoints[3].Trace!.Series[^1].Energy, moment["energy_MeV"].Number(), 1e-4);
        Assert.Contains("density_error_per_fm", _workspace.Rows("density.csv")[0]);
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
        string[] before = Files();
        string plot = File.ReadAllText(_workspace.PathOf("plots/packets.svg"));
        _workspace.Write("plots/stale.svg", plot.Replace("id=\"packets\"", "id=\"stale\""));
        _workspace.Write("plots/figure-1.svg", plot);
        _workspace.Write("plots/temperature-9.svg", "<svg/>");
        _workspace.Write("notes.txt", "mine");

        Assert.Null(OutputFolder.Write(Sweeps.PaperResults, _workspace.Folder));

        Assert.Equal(["notes.txt", "plots/figure-1.svg", "plots/temperature-9.svg"], Files().Except(before));
    }

    [Fact]
    public void FileThatCannotBeReplaced_LeavesNoLitter()
    {
        Directory.CreateDirectory(_workspace.PathOf("summary.csv"));

        Assert.Throws<BlockedOutputsException>(() => OutputFolder.Write(Sweeps.PaperResults, _workspace.Folder));

        Assert.Contains("report.html", Files());
        Assert.DoesNotContain(Files(), file => file.StartsWith('.'));
    }

    [Theory, Trait("Stage", "2")]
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
            "dot" => Dots.Results(Dots.Six with { Methods = ["collapse", "correlated"], Species = [[2, 1], [1, 1]] }),
            "brief dots" => Run(Dots.Six with
            {
                Methods = ["none", "collapse", "correlated"],
                Dimensions = [3],
                Species = [[1], [2, 1]],
                Temperatures = [1, 2],
                Replicas = 1,
                Cycles = 0.5,
                Samples = 52,
            }),
            _ => Run(small with { Units = UnitSystem.Atomic, Mass = 6, Omega = 200, Temperatures = [900] }),
        };

        OutputFolder.Write(results, _workspace.Folder);

        Assert.Equal(results.Points.Count, _workspace.Rows("summary.csv").Length);
        Assert.All(Files().Where(file => file.EndsWith(".csv", StringComparison.Ordinal)), file => _workspace.Rows(file));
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

    private string[] Files(string folder = "") =>
    [
        .. Directory.GetFiles(_workspace.PathOf(folder), "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(_workspace.PathOf(folder), file).Replace('\\', '/'))
            .Order(StringComparer.Ordinal),
    ];
}
