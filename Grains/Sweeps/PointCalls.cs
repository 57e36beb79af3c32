using OrleansThermostat.Grains.Points;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>The coordinator's way to its points' grains.</summary>
internal sealed class PointCalls(IGrainFactory grains, RunDispatcher dispatcher, GrainOptions options)
{
    // A call ends by itself when its silo is declared dead. These times are for one that a broken connection has swallowed.
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan DeadlinePerReplica = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestDeadline = TimeSpan.FromHours(12);
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(20);

    /// <summary>By a point's key, the deadline that its last call has missed. The next gets twice that, in case it was only slow.</summary>
    private readonly Dictionary<string, TimeSpan> _missed = [];

    private int _underWay;

    /// <summary>As many calls as keep the silos that host points busy. In an embedded store that is only this one.</summary>
    public int MostAtOnce => Math.Max(4, options.Embedded ? options.Threads : dispatcher.Roster.Threads / 4);

    public async Task<T> CallAsync<T>(SweepProgress sweep, PointProgress point, Func<IPointGrain, PointOrder, Task<T>> call)
    {
        PointOrder order = sweep.OrderFor(point);
        TimeSpan wanted = _missed.Remove(point.Key, out TimeSpan last) ? 2 * last : Deadline + order.Study.Replicas * DeadlinePerReplica;
        TimeSpan deadline = options.Embedded || wanted > LongestDeadline ? LongestDeadline : wanted;
        _underWay++;
        try
        {
            Task<T> answer = call(grains.GetGrain<IPointGrain>(order.GrainKey), order);
            answer.Ignore();
            return await answer.WaitAsync(deadline);
        }
        catch (TimeoutException)
        {
            _missed[point.Key] = deadline;
            throw;
        }
        finally
        {
            _underWay--;
        }
    }

    /// <summary>Returns when no call is under way, and so no point is about to write.</summary>
    public async Task QuietAsync()
    {
        while (_underWay > 0)
        {
            await Task.Delay(PollPeriod);
        }
    }
}
