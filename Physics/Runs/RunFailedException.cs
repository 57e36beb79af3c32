namespace OrleansThermostat.Physics.Runs;

/// <summary>A run cannot go on. The message says where it stopped, why, and what to change. Trying again fails the same way.</summary>
public sealed class RunFailedException(string message) : Exception(message);
