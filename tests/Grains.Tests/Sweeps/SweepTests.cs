using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Sweeps;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Grains.Tests.Sweeps;

public sealed class SweepTests : IDisposable
{
    private static readonly Study Short = Studies.Short;
    private static readonly Study Endless = Studies.Endless;

    private readonly TestStore _store = new();

    public void Dispose() => _store.Dispose();

    [Theory]
    [InlineData(1, 30)]
    [InlineData(5, 0)]
    public async Task Sweep_AnyThreadsAndCheckpointInterval_HasTheBitsOfThePhysicsAlone(int threads, double checkpointSeconds)
    {
        await using SweepConnection silo = await _store.OpenAsync(threads: threads);

        SweepHandle sweep = await silo.StartAsync(Short with { CheckpointSeconds = checkpointSeconds });

        Assert.All(await sweep.ResultsAsync(), result => Studies.AssertSameAsBare(Short, result));
        SweepStatus status = await sweep.StatusAsync();
        Assert.Equal((new RunCounts(0, 0, 12, 0), 1.0, threads), (status.Runs, status.Progress, status.Threads));
        RunStatus[] page = await sweep.CallAsync(grain => grain.GetRunsAsync(2, 2));
        Assert.Equal([(Short.Points()[0], 2), (Short.Points()[1], 0)], page.Select(run => (run.Point, run.Replica)));
    }

    [Fact]
    public async Task Commands_RepeatedAndAtOnce_ActOnce()
    {
        Study grown = Short with { Cycles = 8.5, Samples = 90, Replicas = 4, Temperatures = [5, 10, 20] };
        await using SweepConnection silo = await _store.OpenAsync();

        SweepHandle sweep = (await Task.WhenAll(silo.StartAsync(Short), silo.StartAsync(Short)))[0];
        await Task.WhenAll(
            sweep.CallAsync(grain => grain.ReviseAsync(grown)), sweep.ResumeAsync(), sweep.CallAsync(grain => grain.ReviseAsync(grown)));

        Assert.Equal(grown.Replicas, (await sweep.CallAsync(grain => grain.StartAsync(Short))).Replicas);
        Assert.All(await sweep.ResultsAsync(), result => Studies.AssertSameAsBare(grown, result));
        Assert.Equal(24, (await sweep.StatusAsync()).Runs.Completed);
        Assert.Single(Directory.GetDirectories(Path.Combine(_store.Root, "runs")));
    }

    [Theory]
    [InlineData(nameof(ISweepGrain.ReviseAsync))]
    [InlineData(nameof(ISweepGrain.ExtendAsync))]
    public async Task Growth_ByReplicasAndTemperatures_TouchesNoFinishedRun(string call)
    {
        Study grown = Short with { Replicas = 4, Temperatures = [5, 10, 20] };
        await _store.CompleteAsync(Short);
        var finished = _store.Files.Where(file => file.Contains("runs")).ToDictionary(file => file, File.ReadAllBytes);
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = silo.Sweep(Short);

        await sweep.CallAsync(grain => call == nameof(grain.ReviseAsync) ? grain.ReviseAsync(grown) : grain.ExtendAsync(grown));

        Assert.All(await sweep.ResultsAsync(), result => Studies.AssertSameAsBare(grown, result));
        Assert.All(finished, file => Assert.Equal(file.Value, File.ReadAllBytes(file.Key)));
        Assert.Contains("cannot shrink", await RefusalAsync(sweep, grain => grain.ExtendAsync(Short)));
    }

    [Fact]
    public async Task Revision_ToASmallerStudy_KeepsTheSizeAndTheWorkOfWhatItLeavesOut()
    {
        await _store.CompleteAsync(Short);
        var finished = _store.Files.Where(file => file.Contains("runs")).ToDictionary(file => file, File.ReadAllBytes);
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = silo.Sweep(Short);

        await sweep.CallAsync(grain => grain.ReviseAsync(Short with { Replicas = 1, Temperatures = [20] }));
        PointResult[] fewer = await sweep.ResultsAsync();
        await sweep.CallAsync(grain => grain.ReviseAsync(Short));
        PointResult[] all = await sweep.ResultsAsync();

        Assert.Equal([20, 20], fewer.Select(result => result.Point.Temperature));
        Assert.Equal(Short.Points(), all.Select(result => result.Point));
        Assert.All(fewer.Concat(all), result => Studies.AssertSameAsBare(Short, result));
        Assert.All(finished, file => Assert.Equal(file.Value, File.ReadAllBytes(file.Key)));
        Assert.Contains("units or its mass", await RefusalAsync(sweep, grain => grain.ReviseAsync(Short with { Mass = 2 * Short.Mass })));
    }

    [Fact]
    public async Task Pause_MidRun_ReturnsWithTheWorkStored()
    {
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = await silo.StartAsync(Endless with { CheckpointSeconds = 1e9 });
        RunStatus seen = (await sweep.ComputingAsync()).Active.MaxBy(run => run.Length)!;

        await sweep.CallAsync(grain => grain.PauseAsync());

        SweepStatus paused = await sweep.StatusAsync();
        Assert.Equal((SweepState.Paused, false, 0), (paused.State, paused.Interrupted, paused.Runs.Running));
        Assert.True((await _store.CheckpointAsync(Endless, 0, seen.Replica))!.Length >= seen.Length);
        await sweep.ResumeAsync();
        await sweep.UntilAsync("more progress", status => status.Progress > paused.Progress);
    }

    [Fact]
    public async Task Cancel_MidRun_KeepsTheResultsAndIsForGood()
    {
        await using (SweepConnection first = await _store.OpenAsync())
        {
            SweepHandle running = await first.StartAsync(Endless);
            await running.UntilAsync("a first sample", status => status.Active.Any(run => run.MeanEnergy is not null));
            await running.CallAsync(grain => grain.CancelAsync());
        }

        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = await silo.StartAsync(Endless);
        await sweep.CallAsync(grain => grain.PauseAsync());

        Assert.Contains("cancelled", await RefusalAsync(sweep, grain => grain.ResumeAsync(true)));
        Assert.Contains("cancelled", await RefusalAsync(sweep, grain => grain.ReviseAsync(Endless with { Replicas = 9 })));
        Assert.Equal(SweepState.Cancelled, (await sweep.StatusAsync()).State);
        Assert.NotNull((await sweep.CallAsync(grain => grain.ReduceAsync(Endless.Points()[0]))).Averages);
    }

    [Fact]
    public async Task Delete_MidRun_LeavesNothingAndFreesTheName()
    {
        Study successor = Endless with { Cycles = 3, Seed = 2 };
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = await silo.StartAsync(Endless);
        await sweep.ComputingAsync();

        await sweep.CallAsync(grain => grain.DeleteAsync());

        Assert.Null(await sweep.FindAsync());
        Assert.Empty(await silo.ListAsync(default));
        Assert.DoesNotContain(_store.Files, file => file.Contains(Endless.Name));
        Assert.Contains("no sweep 'endless'", await RefusalAsync(sweep, grain => grain.ResumeAsync(false)));
        Assert.All(await (await silo.StartAsync(successor)).ResultsAsync(), result => Studies.AssertSameAsBare(successor, result));
    }

    [Fact]
    public async Task Delete_Interrupted_IsShownAndFinishedByTheNextStart()
    {
        await _store.CompleteAsync(Short);
        string leftover = await _store.FileOfAsync(Short, 1, 0);
        RecordStore.Slot<SweepRecord> slot = SweepRecord.In(_store.Records, Short.Name);
        SweepRecord record = (await slot.ReadAsync())!;
        await slot.WriteAsync(record with { Plan = record.Plan with { State = SweepState.Cancelled, Deleting = true } });
        await using SweepConnection silo = await _store.OpenAsync();
        Assert.Contains("partly deleted", (await silo.Sweep(Short).StatusAsync()).Problem);

        await (await silo.StartAsync(Short with { Replicas = 1 })).CompletionAsync();

        Assert.False(Directory.Exists(Path.GetDirectoryName(leftover)));
    }

    [Fact]
    public async Task Sweep_BehindEndlessRunsThatRarelyCheckpoint_GetsItsShareOfOneThread()
    {
        await using SweepConnection silo = await _store.OpenAsync(threads: 1);
        SweepHandle endless = await silo.StartAsync(Endless with { CheckpointSeconds = 1e9 });
        await endless.ComputingAsync();

        SweepHandle second = await silo.StartAsync(Endless with { Name = "second" });
        await (await silo.StartAsync(Short with { Replicas = 1 })).CompletionAsync();

        double[] before = [(await endless.StatusAsync()).Progress, (await second.StatusAsync()).Progress];
        await endless.UntilAsync("more progress", status => status.Progress > before[0]);
        await second.UntilAsync("more progress", status => status.Progress > before[1]);
    }

    [Fact]
    public async Task Names_ThatFileSystemsWouldMisread_StayApartAndInsideTheStore()
    {
        string[] names = ["../../up", "CON", "Paper", "a/b\\c:*?", "paper", "温度"];
        await using SweepConnection silo = await _store.OpenAsync();

        foreach ((int index, string name) in names.Index())
        {
            await silo.StartAsync(Short with { Name = name, Seed = index, Methods = ["none"], Replicas = 1, Cycles = 0.5 });
        }

        Assert.Equal(names, await silo.ListAsync(default));
        foreach ((int index, string name) in names.Index())
        {
            Assert.Equal(index, (await new SweepHandle(silo, name).CompletionAsync()).Study.Seed);
        }

        Assert.Equal([_store.Root], Directory.GetFileSystemEntries(Path.GetDirectoryName(_store.Root)!));
        Assert.All(_store.Files, file => Assert.Matches(@"^[a-z0-9./\\-]+$", Path.GetRelativePath(_store.Root, file)));
    }

    [Fact]
    public async Task Study_ThatNoCoordinatorCouldRun_IsRefusedAndNotListed()
    {
        await using SweepConnection silo = await _store.OpenAsync();
        Study[] studies =
        [
            Short with { Replicas = 0 }, Short with { Temperatures = [] }, Short with { Temperatures = [5, 5] },
            Short with { Methods = ["magic"] }, Short with { Name = "two\nlines" }, Short with { Name = " " },
        ];

        await Assert.AllAsync(studies, study => Assert.ThrowsAsync<SweepRefusedException>(() => silo.StartAsync(study)));

        Assert.Empty(await silo.ListAsync(default));
    }

    private static async Task<string> RefusalAsync(SweepHandle sweep, Func<ISweepGrain, Task> call) =>
        (await Assert.ThrowsAsync<SweepRefusedException>(() => sweep.CallAsync(call))).Message;
}
