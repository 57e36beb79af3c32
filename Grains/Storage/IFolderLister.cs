namespace OrleansThermostat.Grains.Storage;

/// <summary>What grain storage lacks: finding records without knowing their keys. A folder that does not exist is empty.</summary>
internal interface IFolderLister
{
    /// <summary>The key of each record in the folder, and whether its latest copy is there and is not empty.</summary>
    Task<Dictionary<string, bool>> KeysAsync(string folder);

    /// <summary>The folders directly below this one, each as <see cref="KeysAsync"/> takes it, such as "runs/paper-1f".</summary>
    Task<string[]> SubfoldersAsync(string folder);
}
