using System.Diagnostics.CodeAnalysis;
using OrleansThermostat.Grains.Runs;

namespace OrleansThermostat.Grains.Compute;

/// <summary>A run's stay on this silo. The run's grain claims it and keeps its report, and the sweep's shift reads that.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source without timer or link holds nothing, and may be cancelled late.")]
internal sealed class Stint(RunOrder order, ComputeThreads.Seat seat, Action released)
{
    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenSource _abandon = new();
    private volatile RunReport _report = new() { Run = order.Run };
    private bool _claimed;

    public RunOrder Order => order;

    public ComputeThreads.Seat Seat => seat;

    /// <summary>Set only by whoever has claimed the stint.</summary>
    public RunReport Report { get => _report; set => _report = value; }

    /// <summary>The run is to checkpoint and stop.</summary>
    public CancellationToken Stopping => _stop.Token;

    /// <summary>The run is not to wait for a store that fails.</summary>
    public CancellationToken Abandoning => _abandon.Token;

    public bool TryClaim() => !Interlocked.Exchange(ref _claimed, true);

    public void Stop() => _stop.Cancel();

    public void Abandon()
    {
        _abandon.Cancel();
        Stop();
    }

    /// <summary>Waits for a thread for the next slice; false if the run is to stop instead.</summary>
    public async Task<bool> TakeThreadAsync()
    {
        Task taking = seat.TakeAsync(Stopping);
        if (!taking.IsCompleted)
        {
            Report = Report with { Phase = RunPhase.Waiting };
            await taking.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }

        if (Stopping.IsCancellationRequested)
        {
            return false;
        }

        Report = Report with { Phase = RunPhase.Computing };
        return true;
    }

    public void LeaveThread()
    {
        Report = Report with { Phase = RunPhase.Waiting };
        seat.Leave();
    }

    public void Release()
    {
        seat.Leave();
        Report = Report with { Phase = RunPhase.Released };
        released();
    }
}
