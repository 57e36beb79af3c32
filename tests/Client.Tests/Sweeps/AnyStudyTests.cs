using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OrleansThermostat.Client.Commands;
using OrleansThermostat.Client.Tests.Studies;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using Xunit.Abstractions;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>
/// Whatever values a study has within its keys' ranges, a command writes its results or gives a clear refusal.
/// ANY_STUDY_CASES sets a longer search, and ANY_STUDY_FIRST the seed at which it begins.
/// </summary>
[Trait("Stage", "2")]
public sealed partial class AnyStudyTests(ITestOutputHelper log)
{
    private static readonly int Cases = Variable("ANY_STUDY_CASES") ?? 16;
    private static readonly int First = Variable("ANY_STUDY_FIRST") ?? 0;

    private enum Fate
    {
        Refused,
        Measured,
        Failed,
        Stopped,
    }

    [Fact]
    public void EveryKey_IsDrawnIntoAStudyThatIsAccepted()
    {
        HashSet<StudyKey> missing = [.. StudyKeys.All];
        for (int seed = 0; seed < 500 && missing.Count > 0; seed++)
        {
            var study = new RandomStudy(seed);
            missing.ExceptWith(study.Problems() is [] ? study.Keys : []);
        }

        Assert.Empty(missing);
    }

    [Fact]
    public async Task AnyStudy_SolvedAndRunForAFewSamples_GivesResultsOrAClearRefusal()
    {
        (List<Fate> fates, List<string> faults) = ([], []);
        foreach (int seed in Enumerable.Range(First, Cases))
        {
            var study = new RandomStudy(seed);
            if (await Record.ExceptionAsync(async () => fates.Add(await TryAsync(study))) is { } fault)
            {
                faults.Add($"Seed {seed}: {study.Text}\n{fault}");
            }
        }

        log.WriteLine(string.Join(", ", fates.CountBy(fate => fate).Select(count => $"{count.Key}: {count.Value}")));
        Assert.True(faults.Count == 0, string.Join("\n\n", faults));
        Assert.InRange(fates.Count(fate => fate != Fate.Refused), 2 * Cases / 3, Cases);
        Assert.Contains(Fate.Measured, fates);
    }

    private static int? Variable(string name) => int.TryParse(Environment.GetEnvironmentVariable(name), out int value) ? value : null;

    private static async Task<Fate> TryAsync(RandomStudy drawn)
    {
        using var workspace = new Workspace();
        string file = workspace.Write("s.json", drawn.Text);
        Outcome exact = await workspace.CallAsync("exact --threads 1", file, "--out", workspace.PathOf("exact"));
        if (drawn.Problems() is [_, ..])
        {
            // The references do not mind what only a method cannot do.
            AssertClear(exact.ExitCode == 0 ? exact : exact.Expect(2));
            AssertClear((await workspace.CallAsync("run", file)).Expect(2));
            return Fate.Refused;
        }

        AssertWritten(exact.Expect(0), workspace.PathOf("exact"));
        Study study = StudyText.Read(drawn.Text);
        Outcome run = await RunBrieflyAsync(workspace, file, study);
        bool wasStopped = run.ExitCode == ExitCode.Interrupted;
        AssertClear(run);
        Outcome written = wasStopped ? (await workspace.CallAsync("report --threads 1", study.Name)).Expect(0) : run;
        JsonNode results = AssertWritten(written, workspace.PathOf("out"));
        JsonArray points = results["points"]!.AsArray();
        Assert.Equal(study.Points().Count, points.Count);
        if (!wasStopped)
        {
            run.Expect(run.Error.Contains("runs failed. See why") ? ExitCode.Failed : ExitCode.Done);
        }

        return points.Any(point => point!["energy"]?["mean"] is not null) ? Fate.Measured : wasStopped ? Fate.Stopped : Fate.Failed;
    }

    /// <summary>One sample can take hours, so the command is interrupted if its runs are still going when it next tells of them.</summary>
    private static async Task<Outcome> RunBrieflyAsync(Workspace workspace, string file, Study study)
    {
        string[] burnIn = ["--set", $"run.burn_in={Math.Min(study.BurnIn ?? 0, 0.1)}"];
        string[] size = ["--replicas", $"{Math.Min(study.Replicas, 2)}", "--samples", "4", "--cycles", "0.25", .. burnIn];
        string[] places = ["--data", workspace.PathOf(".thermostat"), "--out", workspace.PathOf("out")];
        using var stop = new CancellationTokenSource();
        using StringWriter output = new(), error = new Impatient(stop);
        string[] arguments = ["run", file, .. size, .. places, "--threads", "1", "--progress", "json"];
        int exitCode = await Task.Run(() => CommandLine.RunAsync(arguments, new Terminal(output, error), stop.Token))
            .WaitAsync(Wait.DefaultTimeout);
        return new Outcome(exitCode, output.ToString(), error.ToString());
    }

    private static JsonNode AssertWritten(Outcome outcome, string folder)
    {
        AssertClear(outcome);
        Assert.True(File.Exists(Path.Combine(folder, "report.html")), $"There is no page. {outcome.Error}");
        Assert.NotEmpty(Directory.GetFiles(folder, "*.csv"));
        foreach (string file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            AssertClear(Path.GetFileName(file), File.ReadAllText(file));
        }

        return JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "results.json")))!;
    }

    private static void AssertClear(Outcome outcome) => AssertClear("The console", outcome.Error + outcome.Output);

    private static void AssertClear(string place, string text)
    {
        if (SignOfABug().Match(text) is { Success: true, Index: var at })
        {
            Assert.Fail($"{place} says: {text[Math.Max(0, at - 200)..Math.Min(text.Length, at + 200)]}");
        }
    }

    // The letters of a picture in base 64 may spell NaN.
    [GeneratedRegex(@"Exception|\(Parameter |has failed for this system|analysis of this point has failed|(?<![\w+/])NaN(?![\w+/])")]
    private static partial Regex SignOfABug();

    private sealed class Impatient(CancellationTokenSource stop) : StringWriter
    {
        private int _reports;

        public override void WriteLine(string? value)
        {
            base.WriteLine(value);
            if (value?.Contains(": running,") == true && ++_reports == 2)
            {
                stop.Cancel();
            }
        }
    }
}
