using OrleansThermostat.Grains.Interfaces.Sweeps;

namespace OrleansThermostat.Client.Progress;

/// <summary>The time left, from the recent rate of progress. Points count by their rough cost.</summary>
internal sealed class Pace
{
    private const double LeastSeconds = 1;
    private const double LeastWindowSeconds = 15;

    private (double Seconds, double Work)? _older;
    private (double Seconds, double Work) _newer;

    /// <summary>Null until there is a rate to go by.</summary>
    /// <param name="status">The sweep now.</param>
    /// <param name="seconds">Since the first status.</param>
    public double? SecondsLeft(SweepStatus status, double seconds)
    {
        double left =
            status.Points.Sum(point => (1 - point.Progress) * point.Runs.Total * Forecast.RoughSeconds(status.Study, point.Point));
        if (_older is not { } older || left > _newer.Work)
        {
            // The start; or the sweep has grown, or has gone back to its checkpoints.
            _older = _newer = (seconds, left);
            return null;
        }

        // The window grows with the sweep's age, yet forgets in time how fast it was before silos came or went.
        if (seconds - _newer.Seconds > Math.Max(LeastWindowSeconds, seconds / 8))
        {
            (_older, _newer) = (_newer, (seconds, left));
        }

        return seconds - older.Seconds >= LeastSeconds && left < older.Work
            ? left * (seconds - older.Seconds) / (older.Work - left)
            : null;
    }
}
