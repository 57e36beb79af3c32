using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>Learns from a sweep's statuses by what factor one point takes longer than its rough cost says.</summary>
/// <param name="settings">Those of any of its runs.</param>
internal sealed class PointCost(RunSettings settings)
{
    /// <summary>Statuses lag by up to half a second, so the other points count as much as this long a look at the point itself.</summary>
    private const double BorrowedSeconds = 1;

    private readonly double _roughSecondsOfALength = settings.Method.CostOf(settings).Seconds;
    private RunCounts _runs;
    private double _secondsSinceProgress;

    // These are the threads' seconds that have been seen to bring progress, and the rough seconds of that progress.
    private double _spent;
    private double _done;

    /// <summary>The work that is left, in rough seconds.</summary>
    public double Left { get; private set; }

    public int UnfinishedRuns => _runs.Running + _runs.Waiting;

    // A point that ends early has little time behind its figure, and a stiff one little work.
    private double Weight => Math.Min(_spent, _done);

    /// <summary>The weighted median over the points that have been seen at work, so that one stiff point does not speak for all.</summary>
    public static double UsualCorrection(PointCost[] points)
    {
        double weightToGo = points.Sum(point => point.Weight) / 2;
        foreach (PointCost point in points.Where(point => point.Weight > 0).OrderBy(point => point._spent / point._done))
        {
            if ((weightToGo -= point.Weight) <= 0)
            {
                return point._spent / point._done;
            }
        }

        return 1;
    }

    /// <summary>The seconds of a thread for one rough second: the usual ones at first, and then more and more the point's own.</summary>
    /// <remarks>A burn-in has no walks, and may cost next to nothing. So the point's own factor is only known as a range.</remarks>
    public double Correction(double usual)
    {
        double burnIn = (_runs.Total - _runs.Waiting) * (settings.BurnIn ?? 0) * _roughSecondsOfALength;
        double With(double done) => (_spent + BorrowedSeconds) / (done + BorrowedSeconds / usual);
        return Math.Clamp(usual, With(_done), With(Math.Max(0, _done - burnIn)));
    }

    /// <param name="status">The point now.</param>
    /// <param name="length">Of each of its runs.</param>
    /// <param name="seconds">Since the last status.</param>
    /// <returns>The seconds that threads have spent on it since then.</returns>
    public double Observe(PointStatus status, double length, double seconds)
    {
        double threadSeconds = _runs.Running * seconds;
        double left = (1 - status.Progress) * status.Runs.Total * length * _roughSecondsOfALength;
        _secondsSinceProgress += threadSeconds;
        if (left < Left)
        {
            (_spent, _done, _secondsSinceProgress) = (_spent + _secondsSinceProgress, _done + Left - left, 0);
        }

        (Left, _runs) = (left, status.Runs);
        return threadSeconds;
    }
}
