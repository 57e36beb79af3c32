using System.Runtime.InteropServices;

namespace OrleansThermostat.Silo.Hosting;

/// <summary>Handles the signals that ask a process to checkpoint and end, until it is disposed.</summary>
internal sealed class StopSignals : IDisposable
{
    private readonly TaskCompletionSource _disposed = new();
    private readonly Action<PosixSignalContext> _handler;
    private readonly PosixSignalRegistration[] _registrations;

    public StopSignals(Action<PosixSignalContext> handler, params PosixSignal[] more)
    {
        _handler = handler;
        _registrations = Array.ConvertAll<PosixSignal, PosixSignalRegistration>(
            [PosixSignal.SIGINT, PosixSignal.SIGTERM, .. WarningsOn(Platform), .. more],
            signal => PosixSignalRegistration.Create(signal, context => Handle(context, Platform)));
    }

    /// <summary>The other systems number their signals as macOS does.</summary>
    private static OSPlatform Platform =>
        OperatingSystem.IsWindows() ? OSPlatform.Windows : OperatingSystem.IsLinux() ? OSPlatform.Linux : OSPlatform.OSX;

    /// <summary>SIGUSR1, SIGUSR2 and SIGXCPU, which schedulers send as a warning and .NET has no names for.</summary>
    /// <remarks>On macOS, .NET sends SIGUSR1 to its own threads in order to suspend them, so there it is no request to stop.</remarks>
    public static PosixSignal[] WarningsOn(OSPlatform platform)
    {
        int[] numbers = platform == OSPlatform.Windows ? [] : platform == OSPlatform.Linux ? [10, 12, 24] : [31, 24];
        return Array.ConvertAll(numbers, number => (PosixSignal)number);
    }

    public void Handle(PosixSignalContext context, OSPlatform platform)
    {
        _handler(context);

        // These stand for a closed terminal and a shutdown. Windows ends the process as soon as their handler returns, cancelled or not.
        if (platform == OSPlatform.Windows && context.Signal is PosixSignal.SIGHUP or PosixSignal.SIGTERM)
        {
            _disposed.Task.Wait();
        }
    }

    /// <summary>A waiting handler is let go first, since Windows may not remove one that is running.</summary>
    public void Dispose()
    {
        _disposed.TrySetResult();
        Array.ForEach(_registrations, registration => registration.Dispose());
    }
}
