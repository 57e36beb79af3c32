using System.Diagnostics;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Scale;

/// <summary>What a process has taken: its time, its peak memory, and all that it wrote.</summary>
internal sealed record Usage(double Seconds, double PeakMegabytes, double WrittenMegabytes)
{
    /// <summary>Follows a process from now until it, or another, has exited.</summary>
    public static async Task<Usage> OfAsync(ChildProcess measured, ChildProcess? until = null)
    {
        (long started, long peak, long written) = (Stopwatch.GetTimestamp(), 0, 0);
        for (; !(until ?? measured).HasExited; await Task.Delay(50))
        {
            (peak, written) = (Math.Max(peak, measured.PeakBytes), Math.Max(written, measured.WrittenBytes));
        }

        return new(Stopwatch.GetElapsedTime(started).TotalSeconds, peak / 1e6, written / 1e6);
    }
}
