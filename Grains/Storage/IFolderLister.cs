namespace OrleansThermostat.Grains.Storage;

/// <summary>What grain storage lacks: finding records without knowing their keys. A folder that does not exist is empty.</summary>
internal interface IFolderLister
{
    /// <summary>The key of each record in the folder, and whether its latest copy is there and is not empty.</summary>
    Task<Dictionary<string, bool>> KeysAsync(string folder);

    /// <summary>For each key a text that changes whenever its record does, found without reading it; null where there is none.</summary>
    /// <param name="folder">Of the records.</param>
    /// <param name="prefix">What all the keys begin with, and few others.</param>
    /// <param name="keys">Of the records.</param>
    Task<string?[]> StampsAsync(string folder, string prefix, string[] keys);

    /// <summary>The folders directly below this one, each as <see cref="KeysAsync"/> takes it, such as "runs/paper-1f".</summary>
    Task<string[]> SubfoldersAsync(string folder);
}
