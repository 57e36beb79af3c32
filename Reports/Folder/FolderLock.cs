using System.Diagnostics;
using System.Text;
using Microsoft.Win32.SafeHandles;
using OrleansThermostat.Grains.Interfaces.Files;

namespace OrleansThermostat.Reports.Folder;

/// <summary>Lets one process at a time put outputs into a folder. It is a file's existence, which holds where flock does not.</summary>
/// <remarks>
/// The holder also locks the file, and names its kernel in it. Under that kernel a working flock shows at once whether the holder lives.
/// Anywhere else the file's time stamp does, which is its heartbeat.
/// If a change to the file fails, the next writer at worst waits longer.
/// </remarks>
internal sealed class FolderLock : IDisposable
{
    public const string FileName = ".publishing";

    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);
    private static readonly byte[] OwnKernel = Encoding.UTF8.GetBytes(FileLock.Kernel);

    private readonly string _path;
    private readonly SafeFileHandle _file;
    private readonly Timer _heart;

    private FolderLock(string path, SafeFileHandle file)
    {
        (_path, _file) = (path, file);
        BestEffort.Try(() => RandomAccess.Write(file, OwnKernel, fileOffset: 0));
        _heart = new Timer(_ => BestEffort.Try(() => File.SetLastWriteTimeUtc(path, DateTime.UtcNow)), null, Beat, Beat);
    }

    /// <summary>Waits for the holder. One whose file has not changed for a while, by this machine's clock, has died.</summary>
    public static FolderLock Acquire(string directory, double patienceInSeconds = 15, CancellationToken stop = default)
    {
        string path = Path.Combine(directory, FileName);
        DateTime? lastBeat = null;
        long since = 0;
        for (int vanished = 0; ; Thread.Sleep(Pause))
        {
            stop.ThrowIfCancellationRequested();
            try
            {
                return new(path, TryInherit(path) ?? File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None));
            }
            catch (IOException) when (File.Exists(path) || ++vanished < 10)
            {
                // Held, or released this instant. Any other cause will be thrown in the end.
            }

            if (File.GetLastWriteTimeUtc(path) is var beat && beat != lastBeat)
            {
                (lastBeat, since) = (beat, Stopwatch.GetTimestamp());
            }
            else if (Stopwatch.GetElapsedTime(since).TotalSeconds > patienceInSeconds)
            {
                File.Delete(path);
            }
        }
    }

    public void Dispose()
    {
        _heart.Dispose();
        if (!OperatingSystem.IsWindows())
        {
            BestEffort.Try(() => File.Delete(_path));
        }

        // The kernel's name goes before the flock does, or a process that has just opened the file would inherit it.
        BestEffort.Try(() => RandomAccess.SetLength(_file, 0));
        _file.Dispose();
        if (OperatingSystem.IsWindows())
        {
            // Windows removes no file that is open.
            BestEffort.Try(() => File.Delete(_path));
        }
    }

    /// <summary>The file of a holder that has died under this kernel. It is not removed, so only one process can get it.</summary>
    private static SafeFileHandle? TryInherit(string path)
    {
        FileLock? file = null;
        try
        {
            // An empty file is left alone, since its maker may be about to lock it.
            file = new FileInfo(path) is { Exists: true, Length: > 0 } ? FileLock.TryTake(path, FileMode.Open) : null;
            byte[] named = new byte[OwnKernel.Length + 1];
            if (file is { Works: true } && named.AsSpan(0, RandomAccess.Read(file.Handle, named, fileOffset: 0)).SequenceEqual(OwnKernel))
            {
                return file.Handle;
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // It was released meanwhile, or is another user's.
        }

        file?.Dispose();
        return null;
    }
}
