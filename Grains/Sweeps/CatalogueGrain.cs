using Orleans.Placement;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>The catalogue as coordinators see it. A name is entered before its sweep is stored, and struck after it is gone.</summary>
[Alias("ICatalogueEditor")]
internal interface ICatalogueEditor : IGrainWithIntegerKey
{
    [Alias("SetListed")]
    Task SetListedAsync(string name, bool listed);
}

/// <summary>Lists the sweeps that are stored. Its own record only remembers their names, for when theirs cannot be read.</summary>
/// <remarks>It reads that record for every call, which is rare, so that a failed or overtaken write leaves nothing stale.</remarks>
[GrainType("catalogue"), RandomPlacement]
internal sealed class CatalogueGrain(RecordStore store, GrainRelocation relocation)
    : Grain, ISweepCatalogueGrain, ICatalogueEditor, IIncomingGrainCallFilter
{
    public Task Invoke(IIncomingGrainCallContext context) => relocation.GuardAsync(context.Invoke);

    public async Task<string[]> ListAsync()
    {
        string[] entered = await ReadAsync(Open()) ?? [];
        IEnumerable<string> others = (await store.KeysAsync(SweepRecord.Folder)).Keys.Where(StorageKey.IsKey)
            .Except(entered.Select(StorageKey.Of));
        return [.. entered.Union(await Task.WhenAll(others.Select(NameAtAsync))).Order(StringComparer.Ordinal)];
    }

    public async Task SetListedAsync(string name, bool listed)
    {
        RecordStore.Slot<Catalogue> slot = Open();
        if (await ReadAsync(slot) is { } names && names.Contains(name) != listed)
        {
            await slot.WriteAsync(new Catalogue([.. (listed ? names.Append(name) : names.Except([name])).Order(StringComparer.Ordinal)]));
        }
    }

    /// <summary>Null for a record of a newer format, which must not be overwritten.</summary>
    private static async Task<string[]?> ReadAsync(RecordStore.Slot<Catalogue> slot)
    {
        try
        {
            return (await slot.ReadAsync())?.Names ?? [];
        }
        catch (Exception error) when (error is DamagedRecordException or NewerFormatException)
        {
            return error is DamagedRecordException ? [] : null;
        }
    }

    private RecordStore.Slot<Catalogue> Open() => store.Open<Catalogue>(SweepRecord.Folder, "catalogue", "The list of sweeps");

    /// <summary>The name in the record; failing that, the key's letters if they are the name, or else the key itself.</summary>
    private async Task<string> NameAtAsync(string key)
    {
        string letters = StorageKey.LettersOf(key);
        string guess = StorageKey.Of(letters) == key ? letters : key;
        try
        {
            return (await SweepRecord.At(store, key, guess).ReadAsync())?.Plan.Id.Name ?? guess;
        }
        catch (Exception error) when (error is StoreFailedException or NewerFormatException)
        {
            return guess;
        }
    }
}

[GenerateSerializer, Immutable, Alias("Catalogue")]
internal sealed record Catalogue([property: Id(0)] string[] Names);
