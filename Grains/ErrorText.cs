namespace OrleansThermostat.Grains;

internal static class ErrorText
{
    /// <summary>The first line of the innermost message, as a sentence's part. Libraries wrap causes in pages of retries.</summary>
    public static string RootCause(Exception error) => error.GetBaseException().Message.Split('\n')[0].Trim().TrimEnd('.');
}
