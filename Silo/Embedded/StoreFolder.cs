using System.Text;
using OrleansThermostat.Grains;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Silo.Embedded;

/// <summary>
/// An embedded store's folder: its lock, which admits one writer, and the note by which a second terminal finds that writer.
/// </summary>
/// <remarks>The system releases the lock when its holder dies. A note without the lock is stale.</remarks>
internal sealed class StoreFolder(string path)
{
    public string Root { get; } = Path.GetFullPath(path);

    public bool Exists => File.Exists(LockFile) || Directory.Exists(Path.Combine(Root, "sweeps"));

    /// <summary>The process that computes in this store now, or null. Creates nothing.</summary>
    public StoreOwner? Owner =>
        Encoding.UTF8.GetString(TryRead(OwnerFile) ?? []).Split('\n') is [string machine, string process, string pipe, ""] && IsLocked()
            ? new StoreOwner(machine, process, pipe)
            : null;

    /// <summary>The name for this user's pipe. On Unix it is a socket's path, which must be short, so it cannot lie in the store.</summary>
    public string Pipe => Path.Combine(
        OperatingSystem.IsWindows() ? "" : Path.GetTempPath(), StorageKey.Of($"thermostat {Environment.UserName} {Root}"));

    private string LockFile => Path.Combine(Root, "lock");

    private string OwnerFile => Path.Combine(Root, "owner");

    public static string Explain(string root, Exception error) =>
        $"The store {root} cannot be used ({ErrorText.RootCause(error)}). "
        + "Free some disk space, or check the folder and its permissions.";

    /// <summary>A file's bytes, or null if it is not there. Does not hinder a writer that replaces it.</summary>
    public static byte[]? TryRead(string path)
    {
        try
        {
            if (!File.Exists(path))
            {
                return null;
            }

            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            byte[] bytes = new byte[file.Length];
            int read = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return read == bytes.Length ? bytes : bytes[..read];
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Makes this process the store's only writer until the result is disposed; null if another holds the lock.</summary>
    public IDisposable? TryLock()
    {
        Directory.CreateDirectory(Root);
        FileStream held;
        try
        {
            held = new FileStream(LockFile, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (IsContention(error))
        {
            return null;
        }

        Withdraw();
        return held;
    }

    public void Advertise(string pipe) =>
        File.WriteAllText(OwnerFile, string.Join('\n', Environment.MachineName, Environment.ProcessId, pipe, ""));

    public void Withdraw()
    {
        if (File.Exists(OwnerFile))
        {
            File.Delete(OwnerFile);
        }
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.</summary>
    private static bool IsContention(IOException error) => (error.HResult & 0xFFFF) is 11 or 35 or 32;

    /// <summary>Shares the lock for an instant, which a writer waits out.</summary>
    private bool IsLocked()
    {
        try
        {
            File.OpenHandle(LockFile, FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            return false;
        }
        catch (IOException error)
        {
            return IsContention(error);
        }
    }
}

/// <summary>The process that computes in a store, and the pipe on which it answers.</summary>
internal sealed record StoreOwner(string Machine, string Process, string Pipe)
{
    public bool IsOnThisMachine() => Machine == Environment.MachineName;
}
