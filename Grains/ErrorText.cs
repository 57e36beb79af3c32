namespace OrleansThermostat.Grains;

internal static class ErrorText
{
    public const string OutOfMemory = "The process is out of memory. Raise its limit (ulimit -v, or the job's), or lower --threads.";

    /// <summary>Ends a sentence about a fault of the program, in place of its stack trace.</summary>
    public static string Unexpected(Exception error) => $"an unexpected {error.GetBaseException().GetType().Name}: {RootCause(error)}.";

    /// <summary>The first line of the innermost message, as a sentence's part. Libraries wrap causes in pages of retries.</summary>
    public static string RootCause(Exception error) => error.GetBaseException() switch
    {
        // Azure's clients gather their attempts, and report a time-out as a cancellation with advice for programmers.
        AggregateException { InnerException: OperationCanceledException } => "every attempt timed out",
        AggregateException { InnerException: { } first } => RootCause(first),
        var cause => cause.Message.Split('\n')[0].Trim().TrimEnd('.'),
    };
}
