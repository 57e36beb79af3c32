using System.Collections.Concurrent;
using System.Diagnostics;

namespace OrleansThermostat.Grains.Compute;

/// <summary>A silo's compute threads, shared fairly between sweeps. On the thread pool, physics would stall every grain call.</summary>
/// <remarks>
/// A free thread goes to the sweep that holds the fewest, then to the one that has computed least, and within it to the oldest run.
/// Runs compete anew after every slice, so a newcomer waits for one slice however long the others last.
/// </remarks>
internal sealed class ComputeThreads : IDisposable
{
    /// <summary>The most that a sweep can have to catch up, so that one that was absent does not shut out the others.</summary>
    private const double MaxCreditSeconds = 2;

    private readonly Lock _lock = new();
    private readonly BlockingCollection<Action> _slices = [];
    private readonly List<ThreadClaim> _waiting = [];
    private double _mostSeconds;
    private long _claimsMade;

    public ComputeThreads(int count)
    {
        Count = count;
        for (int i = 0; i < count; i++)
        {
            new Thread(Serve) { Name = $"compute {i}", IsBackground = true, Priority = ThreadPriority.BelowNormal }.UnsafeStart();
        }
    }

    public int Count { get; }

    public int Busy { get; private set; }

    public ThreadClaim NewClaim(SweepUsage usage) => new(this, usage, Interlocked.Increment(ref _claimsMade));

    public void Dispose() => _slices.CompleteAdding();

    private void Serve()
    {
        foreach (Action slice in _slices.GetConsumingEnumerable())
        {
            slice();
        }
    }

    /// <summary>What one sweep has had of the threads.</summary>
    internal sealed class SweepUsage
    {
        public int Threads { get; set; }

        public double Seconds { get; set; }
    }

    /// <summary>One run's claim to a thread.</summary>
    internal sealed class ThreadClaim(ComputeThreads threads, SweepUsage usage, long age)
    {
        private TaskCompletionSource _granted = new();
        private bool _held;

        private (int Threads, double Seconds, long Age) Rank => (usage.Threads, usage.Seconds, age);

        /// <summary>
        /// Competes for a thread, putting up the one that the claim holds. After a cancellation, call <see cref="Leave"/>.
        /// </summary>
        public Task TakeAsync(CancellationToken cancellation)
        {
            lock (threads._lock)
            {
                Vacate();
                usage.Seconds = Math.Max(usage.Seconds, threads._mostSeconds - MaxCreditSeconds);
                _granted = new(TaskCreationOptions.RunContinuationsAsynchronously);
                threads._waiting.Add(this);
                GrantFreeThreads();
                return _granted.Task.WaitAsync(cancellation);
            }
        }

        /// <summary>Computes a slice, which must not throw, on the thread that the claim holds.</summary>
        public Task RunAsync(Action slice)
        {
            var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            threads._slices.Add(() =>
            {
                long started = Stopwatch.GetTimestamp();
                slice();
                lock (threads._lock)
                {
                    usage.Seconds += Stopwatch.GetElapsedTime(started).TotalSeconds;
                    threads._mostSeconds = Math.Max(threads._mostSeconds, usage.Seconds);
                }

                done.SetResult();
            });
            return done.Task;
        }

        public void Leave()
        {
            lock (threads._lock)
            {
                Vacate();
                threads._waiting.Remove(this);
                GrantFreeThreads();
            }
        }

        private void Vacate()
        {
            if (_held)
            {
                Hold(false);
            }
        }

        private void GrantFreeThreads()
        {
            while (threads.Busy < threads.Count && threads._waiting.MinBy(claim => claim.Rank) is { } next)
            {
                threads._waiting.Remove(next);
                next.Hold(true);
                next._granted.SetResult();
            }
        }

        private void Hold(bool held)
        {
            _held = held;
            usage.Threads += held ? 1 : -1;
            threads.Busy += held ? 1 : -1;
        }
    }
}
