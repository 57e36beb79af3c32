using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Runs;

namespace OrleansThermostat.Grains.Compute;

/// <summary>A silo's side of the scheduling: one shift for each sweep that has invited it, all on the same threads.</summary>
internal sealed class Worker(
    IGrainFactory grains, ILocalSiloDetails silo, ComputeThreads threads, GrainOptions options, ILogger<Worker> logger) : IHostedService
{
    private readonly Lock _lock = new();
    private readonly Dictionary<SweepId, Shift> _shifts = [];
    private long _exchanges;
    private volatile bool _closing;

    public IGrainFactory Grains => grains;

    public SiloAddress Address => silo.SiloAddress;

    public ComputeThreads Threads => threads;

    public bool IsClosing => _closing;

    /// <summary>Makes the sweep's shift report to its coordinator at once, and starts the shift if need be.</summary>
    public void Invite(SweepId sweep)
    {
        lock (_lock)
        {
            if (_shifts.TryGetValue(sweep, out Shift? shift))
            {
                shift.Wake();
            }
            else
            {
                _shifts.Add(sweep, shift = new Shift(this, sweep, logger));
                shift.Start();
            }
        }
    }

    /// <summary>The stint that waits for this run's grain; null if there is none.</summary>
    public Stint? Claim(string grainKey) =>
        Shifts().Select(shift => shift.Find(grainKey)).FirstOrDefault(stint => stint?.TryClaim() == true);

    /// <summary>Ends a shift, unless it has just been invited again.</summary>
    public bool TryRetire(Shift shift)
    {
        lock (_lock)
        {
            return !shift.IsAwake && _shifts.Remove(shift.Sweep);
        }
    }

    /// <summary>What a shift tells its coordinator.</summary>
    public SiloReport ReportOf(Shift shift, RunReport[] runs)
    {
        int held = runs.Count(run => run.Phase != RunPhase.Released);
        bool stalled = _closing || runs.Any(run => run.Problem is not null);
        return new SiloReport
        {
            Sweep = shift.Sweep,
            Silo = Address,
            SiloName = options.SiloName,
            Sequence = Interlocked.Increment(ref _exchanges),
            Threads = _closing ? 0 : threads.Count,
            Demand = stalled ? default : Demand.Of(threads.Count, held, [.. Shifts().Except([shift]).Select(other => other.Held)]),
            Runs = runs,
        };
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Checkpoints every run and hands it back, so that other silos go on without waiting for this one to be missed.</summary>
    public async Task StopAsync(CancellationToken cancellationToken)
    {
        _closing = true;
        await Task.WhenAll(Shifts().Select(shift => shift.CloseAsync())).WaitAsync(cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private Shift[] Shifts()
    {
        lock (_lock)
        {
            return [.. _shifts.Values];
        }
    }
}
