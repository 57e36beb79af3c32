using System.Diagnostics;

namespace OrleansThermostat.Reports.Folder;

/// <summary>Lets one process at a time put outputs into a folder. It is a file's existence, which holds where flock does not.</summary>
internal sealed class FolderLock : IDisposable
{
    public const string FileName = ".publishing";

    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    private readonly string _path;
    private readonly Timer _heart;

    private FolderLock(string path) => (_path, _heart) = (path, new Timer(_ => Touch(path), null, Beat, Beat));

    /// <summary>Waits for the holder. One whose file has not changed for a while, by this machine's clock, has died.</summary>
    public static FolderLock Acquire(string directory, double patienceInSeconds = 15)
    {
        string path = Path.Combine(directory, FileName);
        DateTime? lastBeat = null;
        long since = 0;
        for (int vanished = 0; ; Thread.Sleep(Pause))
        {
            try
            {
                new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite).Dispose();
                return new FolderLock(path);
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
        File.Delete(_path);
    }

    private static void Touch(string path)
    {
        try
        {
            File.SetLastWriteTimeUtc(path, DateTime.UtcNow);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Released meanwhile.
        }
    }
}
