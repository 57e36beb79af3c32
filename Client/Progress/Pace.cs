using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;

namespace OrleansThermostat.Client.Progress;

/// <summary>The time left, from the recent rate of progress. Points count by their rough cost.</summary>
/// <remarks>Progress comes in whole samples, which may be minutes apart, so the rate is taken between moments when it came.</remarks>
internal sealed class Pace
{
    private const double LeastSeconds = 1;
    private const double LeastWindowSeconds = 15;
    private const int LeastGapsInAWindow = 5;

    private readonly Dictionary<SweepPoint, double> _costOfALength = [];
    private (double Seconds, double Work)? _older;
    private (double Seconds, double Work) _newer;
    private (double Seconds, double Work) _latest;
    private double _longestGap;

    /// <summary>Null until there is a rate to go by.</summary>
    /// <param name="status">The sweep now.</param>
    /// <param name="seconds">Since the first status.</param>
    public double? SecondsLeft(SweepStatus status, double seconds)
    {
        double left = status.Points.Sum(point => (1 - point.Progress) * point.Runs.Total * CostOfARun(status.Study, point.Point));
        if (_older is null || left > _newer.Work)
        {
            // The start; or the sweep has grown, or has gone back to its checkpoints.
            (_older, _longestGap) = (_newer = _latest = (seconds, left), 0);
            return null;
        }

        if (left != _latest.Work)
        {
            (_longestGap, _latest) = (Math.Max(_longestGap, seconds - _latest.Seconds), (seconds, left));

            // The window grows with the sweep's age, yet forgets in time how fast it was before silos came or went.
            if (seconds - _newer.Seconds > Math.Max(Math.Max(LeastWindowSeconds, seconds / 8), LeastGapsInAWindow * _longestGap))
            {
                (_older, _newer, _longestGap) = (_newer, _latest, _longestGap / 2);
            }
        }

        (double since, double before) = _older.Value;
        return _latest.Seconds - since >= LeastSeconds && left < before ? left * (_latest.Seconds - since) / (before - left) : null;
    }

    /// <summary>A status comes four times a second, and a point's settings take long to work out.</summary>
    private double CostOfARun(Study study, SweepPoint point)
    {
        if (!_costOfALength.TryGetValue(point, out double cost))
        {
            _costOfALength[point] = cost = point.SamplingMethod.CostOf(study.SettingsOf(point, replica: 0)).Seconds;
        }

        return cost * study.LengthOf(point);
    }
}
