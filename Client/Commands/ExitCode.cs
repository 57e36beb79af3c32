namespace OrleansThermostat.Client.Commands;

/// <summary>What the process tells a script.</summary>
internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>A run, the store or the cluster failed.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;

    /// <summary>By a signal, or by a pause, cancel or delete from elsewhere.</summary>
    public const int Interrupted = 130;
}

/// <summary>Ends a command before its result. The message says why, and what to do next.</summary>
internal sealed class CommandStoppedException(int exitCode, string message) : Exception(message)
{
    public int ExitCode { get; } = exitCode;
}
