using System.Collections.Concurrent;
using OrleansThermostat.Physics.Ensembles.Blocks;

namespace OrleansThermostat.Physics.Ensembles.FewBody;

/// <summary>Does diagonalisations side by side, each on one thread, within a limit on their memory.</summary>
/// <param name="threads">The most that work at once.</param>
/// <param name="stop">Ends the work within a fraction of a second.</param>
internal sealed class Workload(int threads, CancellationToken stop)
{
    /// <summary>For all diagonalisations together. None is tried that would need more.</summary>
    public const double MostBytes = 1.5e9;

    // Where memory abounds, the runtime would let the garbage of large tasks pile up to several times the limit.
    private const double WorthCollecting = 1e8;

    private readonly BlockSolver _solver = new(stop);
    private readonly object _memory = new();
    private double _bytesInUse;

    /// <summary>Maps items on all threads, and keeps their order.</summary>
    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> map)
    {
        var results = new TResult[items.Count];
        ForEach(Enumerable.Range(0, items.Count), index => results[index] = map(items[index]));
        return results;
    }

    /// <summary>The longest come first, so that the threads finish together.</summary>
    public void Solve(IEnumerable<(SolvedCoupling Coupling, BlockTask Task)> tasks) => ForEach(
        tasks.Where(job => !job.Coupling.Has(job.Task)).OrderByDescending(job => job.Task.Cost().Seconds),
        job =>
        {
            double bytes = Math.Ceiling(job.Task.Cost().Bytes);
            Reserve(bytes);
            try
            {
                job.Coupling.Solve(job.Task, _solver);
                if (bytes > WorthCollecting)
                {
                    GC.Collect();
                }
            }
            finally
            {
                Reserve(-bytes);
            }
        });

    private void ForEach<T>(IEnumerable<T> items, Action<T> use) => Parallel.ForEach(
        Partitioner.Create(items, EnumerablePartitionerOptions.NoBuffering),
        new() { MaxDegreeOfParallelism = threads, CancellationToken = stop }, use);

    private void Reserve(double bytes)
    {
        lock (_memory)
        {
            while (bytes > 0 && _bytesInUse > 0 && _bytesInUse + bytes > MostBytes)
            {
                Monitor.Wait(_memory);
            }

            _bytesInUse += bytes;
            Monitor.PulseAll(_memory);
        }
    }
}
