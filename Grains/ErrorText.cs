namespace OrleansThermostat.Grains;

internal static class ErrorText
{
    /// <summary>The first line of the innermost message, as a sentence's part. Libraries wrap causes in pages of retries.</summary>
    public static string RootCause(Exception error) => error.GetBaseException() switch
    {
        // Azure's clients gather their attempts, and report a time-out as a cancellation with advice for programmers.
        AggregateException { InnerException: OperationCanceledException } => "every attempt timed out",
        AggregateException { InnerException: { } first } => RootCause(first),
        var cause => cause.Message.Split('\n')[0].Trim().TrimEnd('.'),
    };
}
