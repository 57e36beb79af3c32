using Orleans.Storage;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Grains.Tests.Sweeps;

/// <summary>Only what is known to pass is waited out. Any other error is told at once, and does not blame the store.</summary>
public sealed class OutageTests : IDisposable
{
    private readonly TestStore _store = new();

    public void Dispose() => _store.Dispose();

    [Fact]
    public async Task Call_IsRepeatedThroughAnOutage_ButNotAfterAnyOtherError()
    {
        await using SweepConnection silo = await _store.OpenAsync();
        Queue<Exception> errors = new(
        [
            new SiloUnavailableException(), new InvalidOperationException("Wrapped.", new TimeoutException()),
            new ArithmeticException("No number."), new TimeoutException(),
        ]);

        HostFailedException failure = await Assert.ThrowsAsync<HostFailedException>(() =>
            silo.CallAsync("s", _ => Task.FromException(errors.Dequeue()), default));

        Assert.Contains("an unexpected ArithmeticException: No number.", failure.Message);
        Assert.Single(errors);
    }

    [Fact, Trait("Stage", "2")]
    public async Task Coordinator_ThatMeetsAnUnknownError_PausesWithTheReasonAndCanBeResumed()
    {
        Study study = Studies.Endless with { Methods = ["collapse", "thermometer"], Replicas = 1 };
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = await silo.StartAsync(study);
        await sweep.UntilAsync("the short run's end", status => status.Runs.Completed == 1);
        string file = await _store.FileOfAsync(study, 0, 0);
        byte[] intact = File.ReadAllBytes(file);

        // The record is sealed and in its place, but of another type, which no damage could bring about.
        string folder = (await _store.IdAsync(study)).Folder;
        Array.ForEach([file, $"{file}.previous"], File.Delete);
        await _store.Records.Open<Study>(folder, Path.GetFileName(file), "").WriteAsync(study);
        study = study with { Methods = ["collapse"] };
        await sweep.CallAsync(grain => grain.ReviseAsync(study));
        await Assert.ThrowsAsync<HostFailedException>(sweep.CompletionAsync);
        File.WriteAllBytes(file, intact);

        SweepStatus paused = await sweep.StatusAsync();
        Assert.Equal(SweepState.Paused, paused.State);
        Assert.StartsWith("The coordinator stopped on an unexpected", paused.Problem);
        await sweep.ResumeAsync();
        Studies.AssertSameAsBare(study, (await sweep.ResultsAsync())[0]);
    }

    [Fact]
    public async Task Store_OutOfMemory_SaysSoAndCallsNothingDamaged()
    {
        var store = new RecordStore(new StarvedStorage(), eraser: null!, lister: null!, serializer: null!);

        StoreFailedException failure = await Assert.ThrowsAsync<StoreFailedException>(store.Open<RunCheckpoint>("f", "k", "").ReadAsync);

        Assert.Contains("out of memory", failure.Message);
    }

    private sealed class StarvedStorage : IGrainStorage
    {
        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> state) => throw new InsufficientMemoryException();

        public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> state) => throw new InsufficientMemoryException();

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> state) => throw new InsufficientMemoryException();
    }
}
