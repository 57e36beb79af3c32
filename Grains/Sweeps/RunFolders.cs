using OrleansThermostat.Grains.Compatibility;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>Names the folders that hold sweeps' checkpoints, so that a sweep's can be found without its record.</summary>
internal sealed class RunFolders(RecordStore store)
{
    private const string Parent = "runs";

    /// <summary>The sweep's key and a random part, so that nothing of a deleted sweep reaches its successor.</summary>
    public static string New(string name) => $"{Parent}/{StorageKey.Of(name)}-{StorageKey.Unique("")}";

    /// <summary>The folders of every sweep that was ever stored under this key.</summary>
    public async Task<string[]> FindAsync(string key)
    {
        string[] all = await store.SubfoldersAsync(Parent);
        IEnumerable<string> own = all.Where(folder => folder.StartsWith($"{Parent}/{key}-", StringComparison.Ordinal));
        return [.. own, .. await EarlierRunFolders.FindAsync(store, key, all)];
    }
}
