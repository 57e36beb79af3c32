using System.Text.Json.Nodes;
using OrleansThermostat.Client.Progress;
using OrleansThermostat.Client.Tests.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Sweeps;
using OrleansThermostat.Physics.Units;
using Spectre.Console.Testing;

namespace OrleansThermostat.Client.Tests.Progress;

public sealed class ProgressTests
{
    private static readonly Study Large = new()
    {
        Name = "[bold]" + new string('温', 31),
        Methods = ["thermometer", "none"],
        Temperatures = [.. Enumerable.Range(1, 125).Select(step => step / 3.0)],
        Strengths = [-1.234567e-7, 3e4],
        Replicas = 2,
    };

    [Theory]
    [InlineData(80, 24)]
    [InlineData(30, 12)]
    public void LiveView_OfAThousandRuns_FitsTheScreenAndShowsTheBusyPoint(int width, int height)
    {
        using TestConsole console = new TestConsole().Width(width).Height(height);
        SweepStatus status = At(Large, 400.5 / 500) with { Problem = string.Concat(Enumerable.Repeat("The disk is full. ", 50)) };

        console.Write(LiveView.Of(status with { SecondsLeft = 3600 }, width, height));

        Assert.Equal(1000, status.Runs.Total);
        Assert.InRange(console.Lines.Count, height / 2, height - 1);
        Assert.All(console.Lines, line => Assert.InRange(line.Length + line.Count(character => character == '温'), 0, width - 1));
        Assert.StartsWith("[bold]温", console.Lines[0]);
        Assert.Contains("none V0=30000 T=8.6667 MeV", console.Output);
    }

    [Fact]
    public void TimeLeft_FollowsAChangeOfSpeed()
    {
        var study = new Study { Temperatures = [10] };
        var pace = new Pace();
        Assert.Null(pace.SecondsLeft(At(study, 0), 0));

        // 0.1 % a second for 100 s; then a second silo doubles that.
        double?[] left = [.. Enumerable.Range(1, 200).Select(second =>
            pace.SecondsLeft(At(study, 0.001 * Math.Max(second, 2 * second - 100)), second))];

        Assert.Equal(900, left[99]!.Value, 1e-6);
        Assert.Equal(350, left[199]!.Value, 1e-6);
    }

    [Fact]
    public void TimeLeft_WithMinutesBetweenSamples_StaysKnownAndRight()
    {
        var study = new Study { Temperatures = [10] };
        var pace = new Pace();

        // 1 % every 200 s.
        double?[] left = [.. Enumerable.Range(0, 6000).Select(second => pace.SecondsLeft(At(study, second / 200 / 100.0), second))];

        Assert.All(left[..200], Assert.Null);
        Assert.All(left.Index().Skip(200), moment => Assert.Equal(20_000 - moment.Index / 200 * 200, moment.Item!.Value, 1e-6));
    }

    [Fact]
    public void Status_OfACorrelatedRun_CallsItsEnergyMeanField()
    {
        var study = new Study { Methods = ["collapse", "correlated"], Units = UnitSystem.Oscillator, Temperatures = [1], Replicas = 1 };
        RunStatus[] runs =
        [
            .. study.Points().Select(point =>
                new RunStatus { Point = point, Replica = 0, State = RunState.Running, Length = 9, MeanEnergy = 8.5 }),
        ];
        using TestConsole console = new TestConsole().Width(120);

        StatusTables.PrintRuns(console, At(study, 0.5), runs);
        JsonArray listed = StatusDocument.Of(At(study, 0.5), runs)["runs"]!.AsArray();

        Assert.Matches(@"^correlated T=1 .* 8\.5 \(mean field\)", Assert.Single(console.Lines, line => line.Contains("mean field")));
        Assert.Equal([(8.5, null), (null, 8.5)], listed.Select(run => ((double?)run!["energy"], (double?)run["mean_field_energy"])));
    }

    [Fact]
    public void Forecast_OfAShortSweep_IsNotMade() => Assert.Null(Forecast.Of(new Study(), threads: 1, CancellationToken.None));

    [Fact]
    public void Forecast_OfASampleTooLongToTime_SaysThatItIsAGuess()
    {
        Study study = StudyText.Read("""
            method = "correlated"
            units = "oscillator"
            temperatures = 0.02
            system = { dimensions = 3, species = [24, 24] }
            interaction.coulomb = 1
            """);

        Assert.Matches("very roughly .* too long to time", Forecast.Of(study, threads: 1, CancellationToken.None));
    }

    [SkippableTheory, Trait("Stage", "2")]
    [InlineData("", true)]
    [InlineData("1", false)]
    public async Task Terminal_GetsTheLiveViewUnlessNoColorIsSet(string noColor, bool live)
    {
        // util-linux's script lends the command a terminal.
        Skip.IfNot(OperatingSystem.IsLinux() && File.Exists("/usr/bin/script"), "Needs script(1) from util-linux.");
        using var workspace = new Workspace { Environment = { ["NO_COLOR"] = noColor, ["TERM"] = "xterm" } };
        string command =
            $"stty cols 80 rows 24; exec '{Workspace.Dotnet}' '{Workspace.ThermostatAssembly}' run --cycles 1e9 --threads 1";

        ChildProcess terminal = workspace.StartProgram("/usr/bin/script", "--quiet", "--command", command, "/dev/null");
        await terminal.WaitForTextAsync("paper: running");
        await terminal.WaitForTextAsync(" left");

        Assert.Equal(live, terminal.Output.Contains("\e[?25l", StringComparison.Ordinal));
        Assert.Equal(live, terminal.Output.Contains("\e[1m", StringComparison.Ordinal));
    }

    /// <summary>A sweep that has worked through this share of its points, one after the other.</summary>
    private static SweepStatus At(Study study, double share)
    {
        IReadOnlyList<SweepPoint> plan = study.Points();
        PointStatus[] points =
        [
            .. from point in plan.Index()
               let done = Math.Clamp(share * plan.Count - point.Index, 0, 1)
               let runs = new RunCounts(Runs(done == 0), Runs(done is > 0 and < 1), Runs(done == 1), 0)
               select new PointStatus(point.Item, runs, done),
        ];
        return new SweepStatus
        {
            Study = study,
            State = SweepState.Running,
            Runs = new(Sum(runs => runs.Waiting), Sum(runs => runs.Running), Sum(runs => runs.Completed), 0),
            Progress = share,
            Points = points,
            Active = [],
            Threads = 2,
            Created = DateTimeOffset.UnixEpoch,
        };

        int Sum(Func<RunCounts, int> count) => points.Sum(point => count(point.Runs));

        int Runs(bool all) => all ? study.Replicas : 0;
    }
}
