using System.Text.Json.Nodes;
using OrleansThermostat.Client.Commands;
using OrleansThermostat.Client.Tests.Studies;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Client.Tests.Commands;

public sealed class CommandLineTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public static TheoryData<string> Commands => [.. CommandLine.Build().Subcommands.Select(command => command.Name), ""];

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task Help_HasExamplesThatParse(string command)
    {
        string help = (await InProcess.CallAsync($"{command} --help".Trim().Split(' '))).Expect(0).Output;

        string[] examples =
            help.Split("Examples:")[1].Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Assert.NotEmpty(examples);
        Assert.All(examples, example =>
        {
            List<string> problems = [];
            ArgumentReader.Read(CommandLine.Build(), example.Split(' ')[1..], problems);
            Assert.StartsWith($"thermostat {command}", example);
            Assert.Empty(problems);
        });
    }

    [Fact]
    public async Task Help_WinsOverMistakes() =>
        Assert.Contains("Examples:", (await InProcess.CallAsync("status", "--bogus", "--help")).Expect(0).Output);

    [Theory]
    [InlineData("run --replcas 4", "--replcas: unknown option. Did you mean --replicas?")]
    [InlineData("run --temperature=5", "Did you mean --temperatures?")]
    [InlineData("run -seed 5", "Did you mean --seed?")]
    [InlineData("run --fermions 6", "Did you mean --set system.fermions=VALUE?")]
    [InlineData("status paper --retry-failed", "only of resume")]
    [InlineData("run --frobnicate", "thermostat run --help")]
    [InlineData("rnu", "Did you mean run?")]
    [InlineData("status", "thermostat status --help")]
    [InlineData("list extra", "extra: unexpected argument")]
    [InlineData("run --cycles 0,5", "decimal comma")]
    [InlineData("run --threads 0", "--threads: 0 is not possible")]
    [InlineData("run --detach", "needs --cluster")]
    [InlineData("run --time-limit soon", "--time-limit: soon is not a time")]
    [InlineData("run --listen 127.0.0.1", "needs --share")]
    [InlineData("run --share --cluster unused", "--share is for an embedded store")]
    [InlineData("join --cluster unused", "thermostat silo")]
    [InlineData("run --name ../up", "folder")]
    [InlineData("delete ../up", "folder")]
    [InlineData("exact missing.toml", "no such file")]
    [InlineData("status nothing", "no sweep 'nothing'")]
    public async Task BadInput_ExitsTwoWithOneRemedyAndLeavesNothing(string line, string remedy)
    {
        Outcome outcome = (await _workspace.CallAsync(line)).Expect(2);

        Assert.Contains(remedy, Assert.Single(outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.Empty(outcome.Output);
        Assert.Empty(Directory.GetFileSystemEntries(_workspace.Folder));
    }

    [Fact]
    public async Task Problems_OfOptionsAndFile_AreListedAtOnceAlsoAsJson()
    {
        string study = _workspace.Write("bad.toml", "replicas = 0");

        Outcome outcome = (await _workspace.CallAsync("run --sede 3 --threads many --json", study)).Expect(2);

        Assert.Equal(
            ["--sede:", "--threads:", $"{study}:1:"], outcome.Error.TrimEnd().Split('\n').Select(line => line.Split(' ')[0]));
        Assert.Equal(outcome.Error.TrimEnd(), (string?)outcome.Json["error"]);
    }

    [Theory]
    [InlineData("list --clustr")]
    [InlineData("list")]
    [InlineData("run")]
    [InlineData("status")]
    public async Task ConnectionString_InTheWrongPlace_IsNotRepeated(string line) =>
        Assert.DoesNotContain("s3cret", (await _workspace.CallAsync(line, "AccountName=a;AccountKey=s3cret/==")).Expect(2).Error);

    [Fact]
    public async Task Init_WritesEveryKeyWithItsDefaultAndReplacesNothing()
    {
        string path = _workspace.PathOf("new/s.toml");

        Assert.Equal(path, (string?)(await _workspace.JsonAsync("init", path))["file"]);
        Assert.Contains("exists", (await _workspace.CallAsync("init --seed 2", path)).Expect(2).Error);

        string text = File.ReadAllText(path);
        StudyText.AssertSame(new Study { Name = "s" }, StudyText.Read(text));
        Assert.All(StudyKeys.All, key => Assert.Matches($"(?m)^(# )?{key.Leaf} = ", text));
    }

    [Fact]
    public async Task Exact_GivesTheIdealGasInTheStudysUnits()
    {
        JsonNode point = (await _workspace.JsonAsync("exact --temperatures 10000keV"))["points"]![0]!;

        // E = Σ ħω (n/2) coth(nħω/2T) − ħω N(N+1)/4 + ħω N²/2.
        Assert.Equal(
            Enumerable.Range(1, 4).Sum(n => 4 * n / Math.Tanh(0.4 * n)) - 40 + 64, (double)point["energy"]!["ideal"]!, 1e-9);
    }
}
