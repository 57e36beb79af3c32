using System.Runtime.InteropServices;

namespace OrleansThermostat.Silo.Hosting;

/// <summary>Living within a limit on virtual memory (<c>ulimit -v</c>), which counts what is reserved and never used.</summary>
/// <remarks>The runtime reserves about seven tenths of such a limit for its heap and its code. All else must fit into the rest.</remarks>
internal static class AddressSpace
{
    private const int RlimitAs = 9;
    private const int MArenaMax = -8;
    private const double Gigabyte = 1 << 30;
    private const double ShareLeft = 0.3;

    /// <summary>Libraries, assemblies, two arenas and the runtime's own threads.</summary>
    private const double FixedBytes = 0.75 * Gigabyte;

    /// <summary>The stack of a compute thread and half of a pool thread's, as Runtime.props sizes them.</summary>
    private const double BytesPerThread = 3 << 20;

    /// <summary>Call it first in a process. Under a limit, it keeps glibc from reserving 64 MB for each thread that allocates.</summary>
    public static void Economise()
    {
        if (Limit() is not null && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "mallopt", out _))
        {
            _ = SetMallocOption(MArenaMax, 2);
        }
    }

    /// <summary>Names the cause beforehand, since a runtime that is out of address space ends the process in misleading ways.</summary>
    public static void WarnIfTight(int threads, Action<string> warn)
    {
        double needed = (FixedBytes + threads * BytesPerThread) / ShareLeft;
        if (Limit() is { } limit && limit < needed)
        {
            warn($"Virtual memory is limited to {limit / Gigabyte:F1} GB (ulimit -v), and this process may need {needed / Gigabyte:F1} GB. "
                + "If it fails, raise that limit or lower --threads. The checkpoints are kept.");
        }
    }

    private static double? Limit()
    {
        nuint[] softAndHard = new nuint[2];
        return OperatingSystem.IsLinux() && GetLimit(RlimitAs, softAndHard) == 0 && softAndHard[0] != nuint.MaxValue
            ? softAndHard[0]
            : null;
    }

    [DllImport("libc", EntryPoint = "getrlimit")]
    private static extern int GetLimit(int resource, [Out] nuint[] limits);

    [DllImport("libc", EntryPoint = "mallopt")]
    private static extern int SetMallocOption(int option, int value);
}
