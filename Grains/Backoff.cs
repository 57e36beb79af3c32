namespace OrleansThermostat.Grains;

/// <summary>The waits between tries at a store that fails. A busy one, as Azure's can be, recovers only if it is left alone.</summary>
/// <remarks>They double from one second on. Each is cut by up to half at random, so that a cluster's runs do not return together.</remarks>
internal sealed class Backoff
{
    private const double LongestSeconds = 16;

    private double _seconds = 1;

    public TimeSpan Next()
    {
        double seconds = _seconds * (1 - Random.Shared.NextDouble() / 2);
        _seconds = Math.Min(2 * _seconds, LongestSeconds);
        return TimeSpan.FromSeconds(seconds);
    }
}
