namespace OrleansThermostat.Grains.Storage;

/// <summary>The store cannot be read or written at present. The message names the cause and the remedy.</summary>
[GenerateSerializer, Alias("StoreFailedException")]
internal class StoreFailedException(string message) : Exception(message);

/// <summary>A record exists, but no copy of it is intact. It may be overwritten.</summary>
[GenerateSerializer, Alias("DamagedRecordException")]
internal sealed class DamagedRecordException(string message) : StoreFailedException(message);

/// <summary>A newer version wrote a record, which must be left as it is. The message names the record and the remedy.</summary>
[GenerateSerializer, Alias("NewerFormatException")]
internal sealed class NewerFormatException(string message) : Exception(message);
