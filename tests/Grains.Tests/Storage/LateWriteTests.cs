using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Orleans.Storage;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Tests.Storage;

/// <summary>A stalled store takes a write after its writer has given up on it.</summary>
public sealed class LateWriteTests : IDisposable
{
    private readonly TestStore _store = new();
    private readonly ServiceProvider _services = new ServiceCollection().AddSerializer().BuildServiceProvider();

    public void Dispose()
    {
        _services.Dispose();
        _store.Dispose();
    }

    [Theory]
    [InlineData("first")]
    [InlineData("second")]
    public async Task Writer_WhoseLostWriteHasLanded_GoesOn(string next)
    {
        RecordStore.Slot<string> slot = await AfterALateWriteAsync("first");

        await slot.WriteAsync(next);
        await slot.WriteAsync("third");

        Assert.Equal("third", await _store.Records.Open<string>("f", "k", "").ReadAsync());
    }

    [Fact]
    public async Task Writer_OvertakenAfterItsLostWrite_StillStops()
    {
        RecordStore.Slot<string> slot = await AfterALateWriteAsync("first"), other = _store.Records.Open<string>("f", "k", "");
        await other.ReadAsync();
        await other.WriteAsync("other");

        await Assert.ThrowsAsync<InconsistentStateException>(() => slot.WriteAsync("first"));
        Assert.Equal("other", await other.ReadAsync());
    }

    [Fact]
    public void Backoff_DoublesUpToItsLimit_AndScatters()
    {
        var backoff = new Backoff();
        double[] waits = [.. Enumerable.Range(0, 40).Select(_ => backoff.Next().TotalSeconds)];

        Assert.All(waits.Index(), wait => Assert.InRange(wait.Item / Math.Min(16, Math.Pow(2, wait.Index)), 0.5, 1));
        Assert.NotEqual(waits[5..].Min(), waits[5..].Max());
    }

    private async Task<RecordStore.Slot<string>> AfterALateWriteAsync(string text)
    {
        var records = new RecordStore(new LateOnce(_store.Storage), null!, null!, _services.GetRequiredService<Serializer>());
        RecordStore.Slot<string> slot = records.Open<string>("f", "k", "");
        await Assert.ThrowsAsync<StoreFailedException>(() => slot.WriteAsync(text));
        return slot;
    }

    private sealed class LateOnce(IGrainStorage storage) : IGrainStorage
    {
        private bool _hasBeenLate;

        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> state) =>
            storage.ReadStateAsync(stateName, grainId, state);

        public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> state)
        {
            await storage.WriteStateAsync(stateName, grainId, _hasBeenLate ? state : new GrainState<T> { State = state.State });
            if (!Interlocked.Exchange(ref _hasBeenLate, true))
            {
                throw new TimeoutException();
            }
        }

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> state) => throw new NotSupportedException();
    }
}
