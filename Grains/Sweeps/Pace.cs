using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>The time left, from the recent rate of progress. Each point counts by what it has been seen to cost.</summary>
/// <remarks>Progress comes in whole samples, which may be minutes apart, so the rate is taken between moments when it came.</remarks>
internal sealed class Pace
{
    private const double LeastSeconds = 1;
    private const double LeastWindowSeconds = 15;
    private const int LeastGapsInAWindow = 5;

    private readonly Dictionary<SweepPoint, PointCost> _costs = [];
    private Moment? _older;
    private Moment _newer = null!;
    private Moment _latest = null!;
    private double _longestGap;
    private double _lastSeconds;
    private double _threadSeconds;

    /// <summary>Null until there is a rate to go by.</summary>
    /// <param name="status">The sweep now.</param>
    /// <param name="seconds">Since the first status.</param>
    public double? SecondsLeft(SweepStatus status, double seconds)
    {
        PointCost[] points = Array.ConvertAll(status.Points, point => CostOf(status.Study, point.Point));
        foreach ((PointCost point, PointStatus seen) in points.Zip(status.Points))
        {
            _threadSeconds += point.Observe(seen, status.Study.LengthOf(seen.Point), seconds - _lastSeconds);
        }

        _lastSeconds = seconds;
        var now = new Moment(seconds, _threadSeconds, points, Array.ConvertAll(points, point => point.Left));
        if (_older is null || now.Left.Sum() > _newer.Left.Sum() || !points.SequenceEqual(_newer.Points))
        {
            // The start; or the sweep has changed, or has gone back to its checkpoints.
            (_older, _longestGap) = (_newer = _latest = now, 0);
            return null;
        }

        if (!now.Left.SequenceEqual(_latest.Left))
        {
            (_longestGap, _latest) = (Math.Max(_longestGap, seconds - _latest.Seconds), now);

            // The window grows with the sweep's age, yet forgets in time how fast it was before silos came or went.
            if (seconds - _newer.Seconds > Math.Max(Math.Max(LeastWindowSeconds, seconds / 8), LeastGapsInAWindow * _longestGap))
            {
                (_older, _newer, _longestGap) = (_newer, _latest, _longestGap / 2);
            }
        }

        return _latest.Seconds - _older.Seconds >= LeastSeconds ? Extrapolate(_older, _latest) : null;
    }

    private static double? Extrapolate(Moment from, Moment to)
    {
        double usual = PointCost.UsualCorrection(to.Points);
        (double done, double left, double longestRun) = (0, 0, 0);
        foreach ((PointCost point, double before, double after) in to.Points.Zip(from.Left, to.Left))
        {
            double correction = point.Correction(usual);
            done += correction * (before - after);
            left += correction * after;
            longestRun = Math.Max(longestRun, correction * after / Math.Max(1, point.UnfinishedRuns));
        }

        // A run has one thread, however many the others leave free.
        double ofAll = left * (to.Seconds - from.Seconds), ofLongest = longestRun * (to.ThreadSeconds - from.ThreadSeconds);
        return done > 0 ? Math.Max(ofAll, ofLongest) / done : null;
    }

    private PointCost CostOf(Study study, SweepPoint point) =>
        _costs.GetValueOrDefault(point) ?? (_costs[point] = new(study.SettingsOf(point, replica: 0)));

    /// <summary>The sweep at one time, with the rough seconds that were left of each point.</summary>
    private sealed record Moment(double Seconds, double ThreadSeconds, PointCost[] Points, double[] Left);
}
