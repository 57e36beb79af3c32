using System.Diagnostics;
using System.Runtime.InteropServices;

namespace OrleansThermostat.Client.Commands;

/// <summary>Turns Ctrl-C, SIGTERM and a closed terminal into a request to stop, so that runs can checkpoint first.</summary>
internal sealed class Interruption : IDisposable
{
    // Tools such as timeout signal both the process and its group, which must count once.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private static readonly PosixSignal[] Signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];

    private readonly CancellationTokenSource _stop = new();
    private readonly Stopwatch _sinceFirst = new();
    private readonly PosixSignalRegistration[] _registrations;

    public Interruption() => _registrations = [.. Signals.Select(signal => PosixSignalRegistration.Create(signal, OnSignal))];

    public CancellationToken Token => _stop.Token;

    public void Dispose()
    {
        Array.ForEach(_registrations, registration => registration.Dispose());
        _stop.Dispose();
    }

    /// <summary>A later Ctrl-C ends the process at once, which costs only the work since the last checkpoints.</summary>
    private void OnSignal(PosixSignalContext context)
    {
        context.Cancel = context.Signal != PosixSignal.SIGINT || _sinceFirst.Elapsed < Patience;
        _sinceFirst.Start();
        _ = _stop.CancelAsync();
    }
}
