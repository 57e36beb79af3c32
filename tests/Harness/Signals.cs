using System.ComponentModel;
using System.Runtime.InteropServices;

namespace OrleansThermostat.Harness;

/// <summary>SIGINT, SIGTERM, SIGSTOP, SIGCONT, SIGUSR1 and SIGUSR2.</summary>
public enum Signal
{
    Interrupt,
    Terminate,
    Freeze,
    Thaw,
    User1,
    User2,
}

/// <summary>POSIX signals, which .NET can receive but not send.</summary>
internal static class Signals
{
    private const int Sigint = 2;
    private const nint DefaultHandler = 0;
    private const nint IgnoringHandler = 1;

    public static void Send(int processId, Signal signal)
    {
        int number = signal switch
        {
            Signal.Interrupt => Sigint,
            Signal.Terminate => 15,
            Signal.Freeze => OperatingSystem.IsLinux() ? 19 : 17,
            Signal.User1 => OperatingSystem.IsLinux() ? 10 : 30,
            Signal.User2 => OperatingSystem.IsLinux() ? 12 : 31,
            _ => OperatingSystem.IsLinux() ? 18 : 19,
        };
        if (Kill(processId, number) != 0)
        {
            throw new Win32Exception(Marshal.GetLastPInvokeError());
        }
    }

    /// <summary>A script's background job ignores SIGINT, and its children would inherit that.</summary>
    public static void LetChildrenBeInterrupted()
    {
        // Larger than any platform's struct sigaction, whose first field is the handler.
        nint[] action = new nint[32];
        if (!OperatingSystem.IsWindows() && GetAction(Sigint, 0, action) == 0 && action[0] == IgnoringHandler)
        {
            SetHandler(Sigint, DefaultHandler);
        }
    }

    [DllImport("libc", EntryPoint = "kill", SetLastError = true)]
    private static extern int Kill(int processId, int signal);

    [DllImport("libc", EntryPoint = "sigaction")]
    private static extern int GetAction(int signal, nint replacement, [Out] nint[] action);

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetHandler(int signal, nint handler);
}
