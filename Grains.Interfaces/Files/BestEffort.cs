namespace OrleansThermostat.Grains.Interfaces.Files;

/// <summary>Uses files on which no work depends, and which may be another user's, held open or on a full disk.</summary>
internal static class BestEffort
{
    /// <summary>False if the file system has refused.</summary>
    public static bool Try(Action use)
    {
        try
        {
            use();
            return true;
        }
        catch (Exception refusal) when (refusal is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
