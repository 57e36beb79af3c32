using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Client.Commands;

/// <summary>Turns Ctrl-C, a scheduler's signals and a closed terminal into a request to stop, so that runs checkpoint first.</summary>
internal sealed class Interruption : IDisposable
{
    // Tools such as timeout signal both the process and its group, which must count once.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan WatchPeriod = TimeSpan.FromSeconds(0.5);

    private readonly CancellationTokenSource _stop = new();
    private readonly Stopwatch _sinceFirst = new();
    private readonly StopSignals _signals;
    private readonly Timer? _parentWatch;

    public Interruption()
    {
        _signals = new StopSignals(OnSignal, PosixSignal.SIGHUP);

        // A notebook's kernel that is killed can send no signal, but its children get another parent.
        // A script between it and the command keeps its child, so the kernel itself is looked for too.
        if (!OperatingSystem.IsWindows()
            && int.TryParse(Environment.GetEnvironmentVariable("THERMOSTAT_PARENT"), CultureInfo.InvariantCulture, out int parent))
        {
            int starter = ParentId();
            _parentWatch = new Timer(
                state => _ = ParentId() == starter && GroupOf(parent) >= 0 ? null : _stop.CancelAsync(), null, TimeSpan.Zero, WatchPeriod);
        }
    }

    public CancellationToken Token => _stop.Token;

    public void Dispose()
    {
        _parentWatch?.DisposeAsync().AsTask().Wait();
        _signals.Dispose();
        _stop.Dispose();
    }

    [DllImport("libc", EntryPoint = "getppid")]
    private static extern int ParentId();

    /// <summary>Negative if there is no such process.</summary>
    [DllImport("libc", EntryPoint = "getpgid")]
    private static extern int GroupOf(int process);

    /// <summary>A later Ctrl-C ends the process at once, which costs only the work since the last checkpoints.</summary>
    private void OnSignal(PosixSignalContext context)
    {
        context.Cancel = context.Signal != PosixSignal.SIGINT || _sinceFirst.Elapsed < Patience;
        _sinceFirst.Start();
        _ = _stop.CancelAsync();
    }
}
