namespace OrleansThermostat.Grains.Storage;

/// <summary>The store cannot be read or written at present. The message names the cause and the remedy.</summary>
[GenerateSerializer, Alias("StoreFailedException")]
internal class StoreFailedException(string message) : Exception(message);

/// <summary>A record exists, but no copy of it is intact. It may be overwritten.</summary>
[GenerateSerializer, Alias("DamagedRecordException")]
internal sealed class DamagedRecordException(string message) : StoreFailedException(message);
