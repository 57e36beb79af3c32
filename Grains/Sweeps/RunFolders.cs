using OrleansThermostat.Grains.Compatibility;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>Names the folders that hold sweeps' checkpoints, so that a sweep's can be found without its record.</summary>
internal sealed class RunFolders(RecordStore store)
{
    private const string Parent = "runs";

    /// <summary>The sweep's key and a random part, so that nothing of a deleted sweep reaches its successor.</summary>
    public static string New(string name) => $"{Parent}/{StorageKey.Of(name)}-{StorageKey.Unique("")}";

    /// <summary>Every sweep that was ever stored under this key and has left a folder of any kind. Its name is not known.</summary>
    public async Task<SweepId[]> FindAsync(string key)
    {
        string[][] found = await Task.WhenAll(SweepId.Parents.Select(store.SubfoldersAsync));
        string[] all = [.. found.SelectMany(folders => folders).Select(folder => $"{Parent}/{folder.Split('/', 2)[1]}").Distinct()];
        IEnumerable<string> own = all.Where(folder => folder.StartsWith($"{Parent}/{key}-", StringComparison.Ordinal));
        return [.. own.Concat(await EarlierRunFolders.FindAsync(store, key, all)).Select(folder => new SweepId(Name: "", folder))];
    }
}
