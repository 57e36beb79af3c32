namespace OrleansThermostat.Grains.Storage;

/// <summary>Finds out whether this silo can use the store, by writing a record and removing it.</summary>
internal sealed class StoreProbe(RecordStore store)
{
    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(4);

    public async Task<bool> CanWriteAsync()
    {
        Task trial = WriteAndClearAsync();
        trial.Ignore();
        await trial.WaitAsync(Deadline).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return trial.IsCompletedSuccessfully;
    }

    private async Task WriteAndClearAsync()
    {
        RecordStore.Slot<string> slot = store.Open<string>("probes", StorageKey.Unique(""), "A probe");
        await slot.WriteAsync("");
        await slot.ClearAsync();
    }
}
