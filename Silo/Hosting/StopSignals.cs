using System.Runtime.InteropServices;

namespace OrleansThermostat.Silo.Hosting;

/// <summary>Handles the signals that ask a process to checkpoint and end, until it is disposed.</summary>
internal sealed class StopSignals(Action<PosixSignalContext> handler, params PosixSignal[] more) : IDisposable
{
    /// <summary>SIGUSR1, SIGUSR2 and SIGXCPU, which schedulers send as a warning and .NET has no names for.</summary>
    private static readonly int[] Warnings = OperatingSystem.IsWindows() ? [] : OperatingSystem.IsLinux() ? [10, 12, 24] : [30, 31, 24];

    private readonly PosixSignalRegistration[] _registrations = Array.ConvertAll<PosixSignal, PosixSignalRegistration>(
        [PosixSignal.SIGINT, PosixSignal.SIGTERM, .. Warnings.Select(number => (PosixSignal)number), .. more],
        signal => PosixSignalRegistration.Create(signal, handler));

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());
}
