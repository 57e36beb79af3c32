namespace OrleansThermostat.Grains.Storage;

/// <summary>What grain storage lacks: removing many records without reading each of them.</summary>
internal interface IFolderEraser
{
    /// <summary>Removes every record in the folder. May be repeated.</summary>
    Task EraseAsync(string folder);
}
