using OrleansThermostat.Grains.Points;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>Fans out to the points whose runs have arrived, and enters what they find of their checkpoints and their targets.</summary>
internal sealed class PointConclusions(SweepJournal journal, RunDispatcher dispatcher, PointCalls calls)
{
    /// <summary>A write takes a pass over all points, so their number sets the time from one to the next.</summary>
    private static readonly TimeSpan WritePeriodPerPoint = TimeSpan.FromMicroseconds(25);

    private readonly List<(SweepProgress Sweep, PointProgress Point, PointAudit Audit)> _gathered = [];
    private int _underWay;

    public bool HasRoom => _underWay < calls.MostAtOnce;

    public bool HasGathered => _gathered.Count > 0;

    /// <param name="sweep">Is running.</param>
    /// <param name="point">Was taken as due.</param>
    /// <param name="attempt">Runs a step, and deals with its failure. The point is due again only after that.</param>
    public async Task GatherAsync(SweepProgress sweep, PointProgress point, Func<Func<Task>, Task> attempt)
    {
        PointAudit? found = null;
        _underWay++;
        await attempt(async () => found = await calls.CallAsync(sweep, point, (grain, order) => grain.ConcludeAsync(order)));
        _underWay--;
        if (found is null)
        {
            sweep.TakeBack(point, audit: null);
        }
        else
        {
            _gathered.Add((sweep, point, found));
        }
    }

    /// <summary>Enters all that has been gathered. One write serves all the points that go on to their next length.</summary>
    public async Task EnterAsync()
    {
        int points = _gathered.Find(GoesOn).Sweep?.Points.Length ?? 0;
        TimeSpan untilWrite = points * WritePeriodPerPoint - journal.SinceSaved;
        if (untilWrite > TimeSpan.Zero)
        {
            await Task.Delay(untilWrite);
        }

        await journal.ExclusivelyAsync(async () =>
        {
            // A command may have changed the plan while checkpoints were being read.
            _gathered.RemoveAll(entry => entry.Sweep != journal.Progress);
            (SweepProgress Sweep, PointProgress Point, PointAudit Audit)[] entries = [.. _gathered];
            if (entries.Any(GoesOn))
            {
                // The write fails if another activation has taken over, whose replicas may be others.
                await journal.SaveAsync(entries[0].Sweep.Plan);
            }

            _gathered.RemoveRange(0, entries.Length);
            Array.ForEach(entries, entry => entry.Sweep.TakeBack(entry.Point, entry.Audit));
            dispatcher.InviteIdle(entries.Sum(entry => (long)entry.Point.Stored.Runs.Waiting));
        });
    }

    private static bool GoesOn((SweepProgress Sweep, PointProgress Point, PointAudit Audit) entry) =>
        !entry.Audit.Stops && entry.Point.AwaitsTest;
}
