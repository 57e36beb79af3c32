using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Sweeps;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Grains.Tests.Sweeps;

public sealed class TargetErrorTests : IDisposable
{
    private static readonly Study Study = Studies.Short with
    {
        Methods = ["collapse"],
        Strengths = [0],
        Replicas = 4,
        Samples = 100_000,
        TargetError = 0.008,
    };

    private readonly TestStore _store = new();

    public void Dispose() => _store.Dispose();

    [Theory]
    [InlineData(1, 30)]
    [InlineData(3, 0)]
    public async Task Point_AnyScheduling_StopsAtTheFirstLengthThatMeetsTheTarget(int threads, double checkpointSeconds)
    {
        await using SweepConnection silo = await _store.OpenAsync(threads: threads);

        SweepHandle sweep = await silo.StartAsync(Study with { CheckpointSeconds = checkpointSeconds });

        await AssertAsAFreshStartAsync(sweep, Study);
        Assert.Equal(1, (await sweep.StatusAsync()).Progress);
    }

    [Theory, Trait("Stage", "2")]
    [InlineData(100)]
    [InlineData(178)]
    [InlineData(200)]
    public async Task Point_CappedBeforeOnOrAfterATestAndExtended_StopsAsAFreshStart(int cap)
    {
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = await silo.StartAsync(Study with { Samples = cap });
        Assert.All(await sweep.ResultsAsync(), result => Studies.AssertSameAsBare(Study, result, cap));

        await sweep.CallAsync(grain => grain.ReviseAsync(Study));
        await sweep.CompletionAsync();
        await sweep.CallAsync(grain => grain.ReviseAsync(Study with { Samples = 2 * Study.Samples }));

        await AssertAsAFreshStartAsync(sweep, Study);
    }

    [Fact, Trait("Stage", "2")]
    public async Task Point_StoppedAndGivenMoreReplicas_IsTestedAgainFromWhereItStood()
    {
        Study grown = Study with { Replicas = 6 };
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = await silo.StartAsync(Study);
        await sweep.CompletionAsync();

        await sweep.CallAsync(grain => grain.ReviseAsync(grown));

        Assert.All(await sweep.ResultsAsync(), result =>
            Studies.AssertSameAsBare(grown, result, FirstLengthThatMeets(grown, result.Point, FirstLengthThatMeets(Study, result.Point))));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Target_TightenedAfterOrBeforeItsSweepEnds_GivesTheBitsOfAFreshStart(bool hasEnded)
    {
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = await silo.StartAsync(Study with { TargetError = 0.02 });
        await (hasEnded ? sweep.CompletionAsync() : Task.CompletedTask);

        await sweep.CallAsync(grain => grain.ReviseAsync(Study));
        await sweep.CallAsync(grain => grain.ReviseAsync(Study with { TargetError = 0.5 }));

        await AssertAsAFreshStartAsync(sweep, Study);
        Assert.All(Study.Points(), point =>
            Assert.True(FirstLengthThatMeets(Study with { TargetError = 0.02 }, point) < FirstLengthThatMeets(Study, point)));
    }

    [Fact, Trait("Stage", "2")]
    public async Task Target_Tightened_AlsoHoldsForAPointThatWasSetAside()
    {
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = await silo.StartAsync(Study with { TargetError = 0.02 });
        await sweep.CompletionAsync();
        await sweep.CallAsync(grain => grain.ReviseAsync(Study with { Temperatures = [10] }));

        await sweep.CallAsync(grain => grain.ReviseAsync(Study));

        await AssertAsAFreshStartAsync(sweep, Study);
    }

    [Fact, Trait("Stage", "2")]
    public async Task Target_DroppedAndGivenAgain_LetsThePointsReachTheirLength_AndIsTestedFromThere()
    {
        Study loose = Study with { TargetError = 0.02, Samples = 900 };
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = await silo.StartAsync(loose);
        Assert.All((await sweep.ResultsAsync()).SelectMany(result => result.Runs), run => Assert.True(run.Status.Length < 900));

        await sweep.CallAsync(grain => grain.ReviseAsync(loose with { TargetError = null }));
        Assert.All(await sweep.ResultsAsync(), result => Studies.AssertSameAsBare(loose, result, 900));
        await sweep.CallAsync(grain => grain.ReviseAsync(loose with { Samples = 100_000 }));

        Assert.All(await sweep.ResultsAsync(), result =>
            Studies.AssertSameAsBare(loose, result, FirstLengthThatMeets(loose, result.Point, from: 900)));
    }

    [Fact]
    public async Task Coordinator_ThatLostItsNotes_FindsTheSameLengthsAgain()
    {
        await _store.CompleteAsync(Study);
        RecordStore.Slot<SweepRecord> slot = SweepRecord.In(_store.Records, Study.Name);
        await slot.WriteAsync(new SweepRecord((await slot.ReadAsync())!.Plan with { State = SweepState.Running }, []));
        await using SweepConnection silo = await _store.OpenAsync();

        await silo.Sweep(Study).ResumeAsync();

        await AssertAsAFreshStartAsync(silo.Sweep(Study), Study);
    }

    private static async Task AssertAsAFreshStartAsync(SweepHandle sweep, Study study) => Assert.All(await sweep.ResultsAsync(), result =>
    {
        double length = FirstLengthThatMeets(study, result.Point);
        Assert.InRange(length, 201, study.Samples - 1);
        Studies.AssertSameAsBare(study, result, length);
    });

    private static double FirstLengthThatMeets(Study study, SweepPoint point, double from = 1)
    {
        RunSettings settings = study.SettingsOf(point, 0);
        Simulation[] runs = [.. Enumerable.Range(0, study.Replicas).Select(replica => new Simulation(study.SettingsOf(point, replica)))];
        double length = from - 1;
        do
        {
            length = Precision.NextCheck(settings.Method, settings.BurnIn!.Value, length);
            Assert.All(runs, run => run.AdvanceTo(length));
        }
        while (!Precision.Meets(Reduction.Of(settings, [.. runs.Select(run => run.Record())])!, study.TargetError!.Value));
        return length;
    }
}
