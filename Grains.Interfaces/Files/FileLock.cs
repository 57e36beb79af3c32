using Microsoft.Win32.SafeHandles;

namespace OrleansThermostat.Grains.Interfaces.Files;

/// <summary>The system's lock on a file, which ends with its holder. A network file system may lack it, or keep it to one node.</summary>
/// <remarks>.NET ignores every failure to lock but contention, so only a second attempt shows whether the first did anything.</remarks>
internal sealed class FileLock : IDisposable
{
    private const string BootIdFile = "/proc/sys/kernel/random/boot_id";

    private FileLock(SafeFileHandle handle, bool works) => (Handle, Works) = (handle, works);

    /// <summary>Names the kernel that keeps this process's locks. Machines may have the same name, but hardly the same boot too.</summary>
    public static string Kernel { get; } =
        $"{Environment.MachineName} {(File.Exists(BootIdFile) ? File.ReadAllText(BootIdFile).Trim() : "")}";

    /// <summary>The locked file, open for reading and writing.</summary>
    public SafeFileHandle Handle { get; }

    /// <summary>Whether it keeps at least the other processes of this machine out.</summary>
    public bool Works { get; }

    /// <summary>Null if another process holds the lock.</summary>
    public static FileLock? TryTake(string path, FileMode mode = FileMode.OpenOrCreate)
    {
        SafeFileHandle? handle = TryOpen(path, mode, FileAccess.ReadWrite, FileShare.None);
        try
        {
            return handle is null ? null : new FileLock(handle, works: IsRefused(path, FileAccess.Read, FileShare.Read));
        }
        catch
        {
            handle?.Dispose();
            throw;
        }
    }

    /// <summary>Null if the file cannot be locked. Shares the lock for an instant, which a writer waits out.</summary>
    public static bool? IsHeld(string path)
    {
        try
        {
            using IDisposable? shared = TryOpen(path, FileMode.Open, FileAccess.Read, FileShare.Read);
            return shared is null ? true : CanBeLocked(path) ? false : null;
        }
        catch (IOException)
        {
            return null;
        }
    }

    public void Dispose() => Handle.Dispose();

    /// <summary>Call it while sharing the lock. NFS gives an exclusive one only to a handle that may write.</summary>
    private static bool CanBeLocked(string path)
    {
        try
        {
            return IsRefused(path, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            // Another user's store, or one that is mounted for reading.
            return IsRefused(path, FileAccess.Read, FileShare.None);
        }
    }

    private static bool IsRefused(string path, FileAccess access, FileShare share)
    {
        using IDisposable? handle = TryOpen(path, FileMode.Open, access, share);
        return handle is null;
    }

    private static SafeFileHandle? TryOpen(string path, FileMode mode, FileAccess access, FileShare share)
    {
        try
        {
            return File.OpenHandle(path, mode, access, share);
        }
        catch (IOException error) when (IsContention(error))
        {
            return null;
        }
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.</summary>
    private static bool IsContention(IOException error) => (error.HResult & 0xFFFF) is 11 or 35 or 32;
}
