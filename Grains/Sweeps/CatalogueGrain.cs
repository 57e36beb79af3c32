using Microsoft.Extensions.Logging;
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

/// <summary>Reads its record for every call, which is rare, so that a failed or overtaken write leaves nothing stale.</summary>
[GrainType("catalogue")]
internal sealed partial class CatalogueGrain(RecordStore store, ILogger<CatalogueGrain> logger)
    : Grain, ISweepCatalogueGrain, ICatalogueEditor
{
    public async Task<string[]> ListAsync() => (await ReadAsync()).Names;

    public async Task SetListedAsync(string name, bool listed)
    {
        (RecordStore.Slot<Catalogue> slot, string[] names) = await ReadAsync();
        if (names.Contains(name) != listed)
        {
            await slot.WriteAsync(new Catalogue([.. (listed ? names.Append(name) : names.Except([name])).Order(StringComparer.Ordinal)]));
        }
    }

    private async Task<(RecordStore.Slot<Catalogue> Slot, string[] Names)> ReadAsync()
    {
        RecordStore.Slot<Catalogue> slot = store.Open<Catalogue>("sweeps", "catalogue", "The list of sweeps");
        try
        {
            return (slot, (await slot.ReadAsync())?.Names ?? []);
        }
        catch (DamagedRecordException)
        {
            LogDamaged();
            return (slot, []);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The list of sweeps is damaged. The sweeps are not: each is listed again when it is resumed.")]
    private partial void LogDamaged();
}

[GenerateSerializer, Immutable, Alias("Catalogue")]
internal sealed record Catalogue([property: Id(0)] string[] Names);
