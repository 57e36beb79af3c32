using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Compute;

/// <summary>A silo's side of the scheduling: one worker for each sweep that has invited it, all on the same threads.</summary>
internal sealed class SiloWorker(
    IGrainFactory grains, ILocalSiloDetails silo, ComputeThreads threads, StoreProbe probe, SiloDirectory silos, GrainOptions options,
    ILogger<SiloWorker> logger) : IHostedService
{
    private readonly Lock _lock = new();
    private readonly Dictionary<SweepId, SweepWorker> _workers = [];
    private long _exchanges;
    private volatile bool _closing;

    public IGrainFactory Grains => grains;

    public SiloAddress Address => silo.SiloAddress;

    public ComputeThreads Threads => threads;

    public bool IsClosing => _closing;

    /// <summary>Makes the sweep's worker report to its coordinator at once, and starts that worker if need be.</summary>
    public void Invite(SweepId sweep)
    {
        lock (_lock)
        {
            if (_workers.TryGetValue(sweep, out SweepWorker? worker))
            {
                worker.Wake();
            }
            else
            {
                _workers.Add(sweep, worker = new SweepWorker(this, sweep, new WorkerHealth(probe, silos), logger));
                worker.Start();
            }
        }
    }

    /// <summary>The run that waits for this grain; null if there is none.</summary>
    public HeldRun? TakeUp(string grainKey) =>
        Workers().Select(worker => worker.Find(grainKey)).FirstOrDefault(run => run?.TryTakeUp() == true);

    /// <summary>Ends a sweep's worker, unless it has just been invited again.</summary>
    public bool TryRetire(SweepWorker worker)
    {
        lock (_lock)
        {
            return !worker.IsAwake && _workers.Remove(worker.Sweep);
        }
    }

    /// <summary>What a sweep's worker tells its coordinator.</summary>
    public SiloReport ReportOf(SweepWorker worker, RunReport[] runs)
    {
        int held = runs.Count(run => run.Phase != RunPhase.Released);
        bool stalled = _closing || worker.Health.Problem is not null;
        return new SiloReport
        {
            Sweep = worker.Sweep,
            Silo = Address,
            SiloName = options.SiloName,
            Sequence = Interlocked.Increment(ref _exchanges),
            Threads = stalled ? 0 : threads.Count,
            Demand = stalled ? default : RunDemand.Of(threads.Count, held, [.. Workers().Except([worker]).Select(other => other.Held)]),
            Runs = runs,
            Problem = worker.Health.Problem,
            IsOutdated = worker.Health.IsOutdated,
            Format = RecordStore.Format,
        };
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Checkpoints every run and hands it back, so that other silos go on without waiting for this one to be missed.</summary>
    public async Task StopAsync(CancellationToken cancellationToken)
    {
        _closing = true;
        await Task.WhenAll(Workers().Select(worker => worker.CloseAsync())).WaitAsync(cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private SweepWorker[] Workers()
    {
        lock (_lock)
        {
            return [.. _workers.Values];
        }
    }
}
