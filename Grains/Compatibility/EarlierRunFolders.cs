using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Sweeps;

namespace OrleansThermostat.Grains.Compatibility;

/// <summary>Finds the run folders of format 1, which have only the letters of their sweep's name. Sweeps may share those.</summary>
internal static class EarlierRunFolders
{
    /// <summary>The folders with this key's letters that no other sweep claims; none while such a sweep cannot be read.</summary>
    /// <param name="store">Holds the sweeps' records.</param>
    /// <param name="key">That of the sweep's record.</param>
    /// <param name="all">Every run folder of the store, with its parent.</param>
    public static async Task<IEnumerable<string>> FindAsync(RecordStore store, string key, string[] all)
    {
        bool HasTheLetters(string other) => StorageKey.IsKey(other) && StorageKey.LettersOf(other) == StorageKey.LettersOf(key);

        List<string> folders = [.. all.Where(folder => HasTheLetters(folder.Split('/', 2)[1]))];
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
    }
}
