using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Grains.Tests.Sweeps;

public sealed class FailedRunTests : IDisposable
{
    private readonly TestStore _store = new();

    public void Dispose() => _store.Dispose();

    [Fact]
    public async Task Runs_ThatThePhysicsRejects_FailAloneAndAreNotRetriedUnasked()
    {
        Study study = Studies.Short with { Methods = ["thermometer"], Temperatures = [1e9, 10] };
        await _store.CompleteAsync(study);
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = silo.Sweep(study);

        await sweep.ResumeAsync();
        PointResult[] results = await sweep.ResultsAsync();

        Assert.Equal(new RunCounts(0, 0, Completed: 3, Failed: 3), (await sweep.StatusAsync()).Runs);
        Assert.Null(results[0].Averages);
        Assert.All(results[0].Runs, run => Assert.Contains("temperature", run.Status.Failure, StringComparison.OrdinalIgnoreCase));
        Studies.AssertSameAsBare(study, results[1]);
        Assert.Equal(1, (await _store.CheckpointAsync(study, 0, 0))!.Failure!.Attempt);

        await sweep.ResumeAsync(retryFailed: true);

        Assert.Equal(3, (await sweep.CompletionAsync()).Runs.Failed);
        Assert.Equal(2, (await _store.CheckpointAsync(study, 0, 0))!.Failure!.Attempt);
    }

    [Fact]
    public async Task Run_FinishedWithBytesThatThePhysicsRejects_IsComputedAfreshByARetry()
    {
        await _store.CompleteAsync(Studies.Short);
        RecordStore.Slot<RunCheckpoint> slot = await _store.SlotAsync(Studies.Short, 0, 1);
        RunCheckpoint good = (await slot.ReadAsync())!;
        await slot.WriteAsync(good with { Simulation = good.Simulation![..^40] });
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = silo.Sweep(Studies.Short);
        Assert.Contains("--retry-failed", (await sweep.ResultsAsync())[0].Runs[1].Status.Failure);

        await sweep.ResumeAsync(retryFailed: true);

        Assert.All(await sweep.ResultsAsync(), result => Studies.AssertSameAsBare(Studies.Short, result));
    }

    [Fact]
    public async Task Run_StoredWithSumsThatAreNotFinite_IsLeftOutAlone()
    {
        Study study = Studies.Short with { Methods = ["collapse"] };
        await _store.CompleteAsync(study);
        RecordStore.Slot<RunCheckpoint> slot = await _store.SlotAsync(study, 0, 1);
        RunCheckpoint good = (await slot.ReadAsync())!;
        byte[] spoilt = [.. good.Simulation!];
        double squares = good.Record(study.SettingsOf(study.Points()[0], 1))!.Sums.SquaredDeviations[0];
        BitConverter.GetBytes(double.PositiveInfinity).CopyTo(spoilt, spoilt.AsSpan().IndexOf(BitConverter.GetBytes(squares)));
        await slot.WriteAsync(good with { Simulation = spoilt });
        await using SweepConnection silo = await _store.OpenAsync();

        PointResult[] results = await silo.Sweep(study).ResultsAsync();

        Assert.Equal([RunState.Completed, RunState.Failed, RunState.Completed], results[0].Runs.Select(run => run.Status.State));
        Assert.Contains("no longer finite", results[0].Runs[1].Status.Failure);
        Assert.Equal(2 * (study.Samples - 50), results[0].Averages!.Convergence.Samples);
        Studies.AssertSameAsBare(study, results[1]);
    }

    [Fact]
    public async Task Run_ThatCannotGoOn_KeepsItsCheckpointUntilARetryMakesItGood()
    {
        Study grown = Studies.Short with { Cycles = 8 };
        await _store.CompleteAsync(Studies.Short);
        RecordStore.Slot<RunCheckpoint> slot = await _store.SlotAsync(grown, 0, 1);
        RunCheckpoint good = (await slot.ReadAsync())!;
        byte[] unusable = good.Simulation![..^40];
        await slot.WriteAsync(good with { Simulation = unusable });
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = silo.Sweep(grown);

        await sweep.CallAsync(grain => grain.ReviseAsync(grown));

        PointResult failed = (await sweep.ResultsAsync())[0];
        Assert.Equal([RunState.Completed, RunState.Failed, RunState.Completed], failed.Runs.Select(run => run.Status.State));
        Assert.Contains("--retry-failed", failed.Runs[1].Status.Failure);
        Assert.Equal(unusable, (await _store.CheckpointAsync(grown, 0, 1))!.Simulation);

        await sweep.ResumeAsync(retryFailed: true);

        Assert.All(await sweep.ResultsAsync(), result => Studies.AssertSameAsBare(grown, result));
    }
}
