using System.Diagnostics.CodeAnalysis;
using OrleansThermostat.Grains.Runs;

namespace OrleansThermostat.Grains.Compute;

/// <summary>A run that this silo was given. Its grain takes it up and keeps its report, which the sweep's worker passes on.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source without timer or link holds nothing, and may be cancelled late.")]
internal sealed class HeldRun(RunOrder order, ComputeThreads.ThreadClaim claim, Action released)
{
    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenSource _abandon = new();
    private volatile RunReport _report = new() { Run = order.Run };
    private bool _takenUp;

    public RunOrder Order => order;

    public ComputeThreads.ThreadClaim ThreadClaim => claim;

    /// <summary>Set only by whoever has taken the run up.</summary>
    public RunReport Report { get => _report; set => _report = value; }

    /// <summary>The run is to checkpoint and stop.</summary>
    public CancellationToken Stopping => _stop.Token;

    /// <summary>The run is not to wait for a store that fails.</summary>
    public CancellationToken Abandoning => _abandon.Token;

    public bool TryTakeUp() => !Interlocked.Exchange(ref _takenUp, true);

    public void Stop() => _stop.Cancel();

    public void Abandon()
    {
        _abandon.Cancel();
        Stop();
    }

    /// <summary>Waits for a thread for the next slice; false if the run is to stop instead.</summary>
    public async Task<bool> TakeThreadAsync()
    {
        Task taking = claim.TakeAsync(Stopping);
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
        claim.Leave();
    }

    public void Release()
    {
        claim.Leave();
        Report = Report with { Phase = RunPhase.Released };
        released();
    }
}
