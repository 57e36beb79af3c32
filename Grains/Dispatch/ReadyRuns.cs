using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Sweeps;

namespace OrleansThermostat.Grains.Dispatch;

/// <summary>The queue of the runs that have work left and that no silo holds, in the order of the points and their replicas.</summary>
/// <remarks>
/// Only its head is written down. Every other such run lies beyond its point's cursor, which passes each run once for each goal. So the
/// cost of a grant depends neither on the runs that wait nor on those that are held.
/// </remarks>
/// <param name="points">Those of one plan.</param>
/// <param name="find">Gives a point by its key.</param>
internal sealed class ReadyRuns(PointProgress[] points, Func<string, PointProgress?> find)
{
    private readonly SortedSet<(int Point, int Replica)> _head = [];
    private readonly SortedSet<int> _unscanned = [.. Enumerable.Range(0, points.Length)];
    private readonly int[] _cursors = new int[points.Length];

    /// <summary>For a point that has a new goal, or has lost checkpoints.</summary>
    public void Rescan(PointProgress point)
    {
        _cursors[point.Index] = 0;
        _unscanned.Add(point.Index);
    }

    /// <summary>For a run that a silo has taken up or let go of.</summary>
    public void Review(RunId run, bool isHeld)
    {
        if (find(run.Point) is { } point)
        {
            _ = !isHeld && point.IsShort(run.Replica) ? _head.Add((point.Index, run.Replica)) : _head.Remove((point.Index, run.Replica));
        }
    }

    /// <summary>How many are ready, as far as that is less than <paramref name="most"/>.</summary>
    public int Count(int most, Func<RunId, bool> isHeld)
    {
        while (_head.Count < most && _unscanned.Count > 0)
        {
            PointProgress point = points[_unscanned.Min];
            if (point.NextShort(_cursors[point.Index]) is not { } replica)
            {
                _unscanned.Remove(point.Index);
                continue;
            }

            _cursors[point.Index] = replica + 1;
            if (!isHeld(new RunId(point.Key, replica)))
            {
                _head.Add((point.Index, replica));
            }
        }

        return Math.Min(most, _head.Count);
    }

    public RunId[] Take(int most, Func<RunId, bool> isHeld)
    {
        List<RunId> taken = [];
        while (taken.Count < most && Count(1, isHeld) > 0)
        {
            (int index, int replica) = _head.Min;
            _head.Remove((index, replica));

            // A late report may have finished the run since, and a new scan may have met one that is taken here already.
            var run = new RunId(points[index].Key, replica);
            if (points[index].IsShort(replica) && !taken.Contains(run))
            {
                taken.Add(run);
            }
        }

        return [.. taken];
    }
}
