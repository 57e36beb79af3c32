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
        return [.. all.Where(folder => folder.StartsWith($"{Parent}/{key}-", StringComparison.Ordinal)), .. await OfFormat1Async(key, all)];
    }

    /// <summary>Those have only the name's letters, which sweeps may share. While another of these cannot be read, all are left.</summary>
    private async Task<IEnumerable<string>> OfFormat1Async(string key, string[] all)
    {
        List<string> folders = [.. all.Where(folder => HasTheLetters(folder[(Parent.Length + 1)..]))];
        try
        {
            IEnumerable<string> stored = folders.Count > 0 ? (await store.KeysAsync(SweepRecord.Folder)).Keys : [];
            foreach (string namesake in stored.Where(other => other != key && HasTheLetters(other)))
            {
                SweepRecord? record = await SweepRecord.At(store, namesake, namesake).ReadAsync();
                folders.RemoveAll(folder => folder == record?.Plan.Id.Folder);
            }

            return folders;
        }
        catch (Exception error) when (error is DamagedRecordException or NewerFormatException)
        {
            return [];
        }

        bool HasTheLetters(string other) => StorageKey.IsKey(other) && StorageKey.LettersOf(other) == StorageKey.LettersOf(key);
    }
}
