namespace OrleansThermostat.Silo;

/// <summary>Settings that the user must change. The message names the cause and the remedy.</summary>
public sealed class InvalidSettingsException(string message) : Exception(message);

/// <summary>The cluster or the store has failed. The message names the cause and the remedy.</summary>
public sealed class HostFailedException(string message) : Exception(message);
