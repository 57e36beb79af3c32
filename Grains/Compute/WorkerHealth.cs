using System.Diagnostics;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Compute;

/// <summary>Whether this silo is fit to work on a sweep, judged from its runs' reports. One caller at a time may use it.</summary>
/// <remarks>
/// While the store is down for all, runs keep their unsaved work and wait. They are given back only once another silo has proved
/// that it can write.
/// </remarks>
internal sealed class WorkerHealth(StoreProbe probe, SiloDirectory silos)
{
    /// <summary>A shorter outage is not worth the work since the last checkpoints.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Stopwatch _failing = new();
    private Backoff _backoff = new();
    private Task<bool>? _inquiry;
    private string? _storeProblem;
    private string? _newerFormat;

    /// <summary>Why the silo takes no runs; null while it does.</summary>
    public string? Problem => _newerFormat ?? _storeProblem;

    public bool IsOutdated => _newerFormat is not null;

    public bool GivesRunsBack { get; private set; }

    public void Update(RunReport[] runs)
    {
        _newerFormat ??= runs.Select(run => run.NewerFormat).FirstOrDefault(message => message is not null);
        if (GivesRunsBack)
        {
            GivesRunsBack = !IsConfirmed(probe.CanWriteAsync);
            return;
        }

        _storeProblem = runs.Select(run => run.Problem).FirstOrDefault(problem => problem is not null);
        if (_storeProblem is null)
        {
            _failing.Reset();
            (_inquiry, _backoff) = (null, new());
            return;
        }

        _failing.Start();
        if (_failing.Elapsed > Patience && IsConfirmed(async () => await silos.FindHealthyAsync(other => other.Threads > 0) is not null))
        {
            _failing.Reset();
            GivesRunsBack = true;
        }
    }

    /// <summary>Asks in the background, again and again, so that the silo's reports never wait for a store that hangs.</summary>
    private bool IsConfirmed(Func<Task<bool>> ask)
    {
        Backoff backoff = _backoff;
        _inquiry ??= Task.Run(async () =>
        {
            bool yes = await ask();
            await Task.Delay(yes ? TimeSpan.Zero : backoff.Next());
            return yes;
        });
        if (_inquiry is not { IsCompleted: true } answered)
        {
            return false;
        }

        _inquiry = null;
        return answered is { IsCompletedSuccessfully: true, Result: true };
    }
}
