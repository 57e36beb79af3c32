using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using OrleansThermostat.Grains.Interfaces.Files;

namespace OrleansThermostat.Silo.Ownership;

/// <summary>A process's claim to write a store: the one file in the store's claim folder. Its time stamp is the heartbeat.</summary>
/// <remarks>
/// A claim is made in a folder of its own, which is then renamed. The file server refuses that while the target holds a file, so of
/// any number of processes one succeeds, without locks or caches. A claim's name is never used again, so removing a lapsed one
/// cannot hit its successor.
/// </remarks>
/// <param name="Path">The file.</param>
/// <param name="Holder">Who made it; null if the file is damaged.</param>
/// <param name="IsLockedHere">Whether its holder runs under this kernel and holds a working lock, which then shows if it lives.</param>
/// <param name="Beat">Its last sign of life, by the holder's clock.</param>
internal sealed record Claim(string Path, ProcessName? Holder, bool IsLockedHere, DateTime Beat)
{
    public static readonly TimeSpan BeatPeriod = TimeSpan.FromSeconds(2);

    /// <summary>How long a claim lasts without a heartbeat.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(30);

    /// <summary>By this machine's clock, which may differ from the holder's.</summary>
    public bool LooksLapsed => DateTime.UtcNow - Beat > Lease;

    /// <summary>The claim in the folder, or null.</summary>
    public static Claim? In(string folder) =>
        Directory.Exists(folder) ? UnlessGone(() => Directory.GetFiles(folder) is [string path, ..] ? At(path) : null) : null;

    /// <summary>Opens the file, which makes a network file system ask its server. Null if it is gone.</summary>
    public static Claim? At(string path) => UnlessGone(() =>
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        using var reader = new StreamReader(file);
        DateTime beat = File.GetLastWriteTimeUtc(file.SafeFileHandle);
        return reader.ReadToEnd().Split('\n') is [string machine, string process, string lockedUnder, ""]
            ? new Claim(path, new ProcessName(machine, process), lockedUnder == FileLock.Kernel, beat)
            : new Claim(path, Holder: null, IsLockedHere: false, beat);
    });

    /// <summary>Claims the folder for this process; null if another has it.</summary>
    public static Claim? TryMake(string folder, bool lockWorks)
    {
        string name = RandomNumberGenerator.GetHexString(24, lowercase: true);
        string draft = Directory.CreateDirectory($"{folder}-{name}").FullName;
        try
        {
            string file = System.IO.Path.Combine(draft, name);
            string text = string.Join('\n', ProcessName.Own.Machine, ProcessName.Own.Process, lockWorks ? FileLock.Kernel : "", "");
            DurableFile.Write(file, FileMode.Create, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
            File.SetLastWriteTimeUtc(file, DateTime.UtcNow);
            RemoveIfEmpty(folder);
            try
            {
                Directory.Move(draft, folder);
            }
            catch (IOException)
            {
                // Whether it has worked is seen below: a file server may report a rename that it has done as failed.
            }

            return At(System.IO.Path.Combine(folder, name));
        }
        finally
        {
            if (Directory.Exists(draft))
            {
                Directory.Delete(draft, recursive: true);
            }
        }
    }

    /// <summary>Never brings back a claim that was removed.</summary>
    public void Renew() => File.SetLastWriteTimeUtc(Path, DateTime.UtcNow);

    public void Remove()
    {
        try
        {
            File.Delete(Path);
        }
        catch (DirectoryNotFoundException)
        {
            // Another process was quicker.
        }

        RemoveIfEmpty(System.IO.Path.GetDirectoryName(Path)!);
    }

    private static void RemoveIfEmpty(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: false);
        }
        catch (IOException)
        {
            // It is gone, or holds a claim.
        }
    }

    private static Claim? UnlessGone(Func<Claim?> read)
    {
        try
        {
            return read();
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }
}

/// <summary>A process, as messages name it.</summary>
internal sealed record ProcessName(string Machine, string Process)
{
    public static ProcessName Own { get; } = new(Environment.MachineName, Environment.ProcessId.ToString(CultureInfo.InvariantCulture));

    public override string ToString() => $"process {Process} on {Machine}";
}
