using System.Text;
using OrleansThermostat.Grains;
using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Silo.Ownership;

namespace OrleansThermostat.Silo.Embedded;

/// <summary>An embedded store's folder, and the files beside the records by which its writer is known to other processes.</summary>
internal sealed class StoreFolder(string path)
{
    public string Root { get; } = Path.GetFullPath(path);

    public bool Exists => File.Exists(LockFile) || Directory.Exists(RecordFolder);

    public string LockFile => Path.Combine(Root, "lock");

    public string ExtensionLockFile => Path.Combine(Root, "extending");

    public string ClaimFolder => Path.Combine(Root, "writer");

    public string ProgressFile => Path.Combine(Root, "progress");

    public string InvitationFile => Path.Combine(Root, "share");

    /// <summary>The process that computes in this store now, or null. Creates nothing.</summary>
    public StoreOwner? Owner => OwnerNote is { } owner && IsAlive(owner.Name) ? owner : null;

    /// <summary>What the last process to compute here has said of itself, unless it has ended in good order.</summary>
    public StoreOwner? OwnerNote =>
        Encoding.UTF8.GetString(TryRead(OwnerFile) ?? []).Split('\n') is [string machine, string process, string pipe, ""]
            ? new StoreOwner(new ProcessName(machine, process), pipe)
            : null;

    /// <summary>The name for this user's pipe. On Unix it is a socket's path, which must be short, so it cannot lie in the store.</summary>
    public string Pipe => Path.Combine(
        OperatingSystem.IsWindows() ? "" : Path.GetTempPath(), StorageKey.Of($"thermostat {Environment.UserName} {Root}"));

    private string OwnerFile => Path.Combine(Root, "owner");

    private string RecordFolder => Path.Combine(Root, "sweeps");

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

    /// <summary>Writes a file so that readers see all of it or none.</summary>
    public static void Replace(string path, string text)
    {
        DurableFile.Write($"{path}.new", FileMode.Create, file => file.Write(Encoding.UTF8.GetBytes(text)));
        File.Move($"{path}.new", path, overwrite: true);
    }

    public bool HasRecordOf(string sweep) =>
        Directory.Exists(RecordFolder) && Directory.EnumerateFiles(RecordFolder, $"{StorageKey.Of(sweep)}*").Any();

    /// <summary>An empty file, which is there from when a sweep is set going until its outputs are whole.</summary>
    public string OutputsDueFile(string sweep) => Path.Combine(Root, $"due-{StorageKey.Of(sweep)}");

    /// <summary>A sweep's exact references, as far as they have been solved.</summary>
    public string ReferenceFile(string sweep) => Path.Combine(Root, $"references-{StorageKey.Of(sweep)}");

    /// <summary>What the command `exact` has solved, for any study.</summary>
    public string ExactFile => Path.Combine(Root, "exact");

    /// <exception cref="InvalidSettingsException">It is a file.</exception>
    public void RequireFolder()
    {
        if (File.Exists(Root))
        {
            throw new InvalidSettingsException($"{Root} is a file. Give --data a folder.");
        }
    }

    /// <param name="pipe">Empty if this process answers on none.</param>
    public void Advertise(string pipe) =>
        Replace(OwnerFile, string.Join('\n', ProcessName.Own.Machine, ProcessName.Own.Process, pipe, ""));

    public void Withdraw() => File.Delete(OwnerFile);

    /// <summary>Also removes the drafts that a kill has left. A run's draft is not looked for: the run's next write takes it up.</summary>
    public void ForgetLastWriter()
    {
        string[] notes = [OwnerFile, ProgressFile, InvitationFile];
        string[] ofRecords = Directory.Exists(RecordFolder) ? Directory.GetFiles(RecordFolder, "*.new") : [];
        Array.ForEach([.. notes, .. notes.Select(note => $"{note}.new"), .. ofRecords], File.Delete);
    }

    /// <summary>A writer without a claim is of a version that has only the lock.</summary>
    private bool IsAlive(ProcessName writer) => Claim.In(ClaimFolder) is { } claim && claim.Holder == writer
        ? (claim.IsLockedHere ? FileLock.IsHeld(LockFile) : null) ?? !claim.LooksLapsed
        : FileLock.IsHeld(LockFile) == true;
}

/// <summary>The process that computes in a store, and the pipe on which it answers.</summary>
internal sealed record StoreOwner(ProcessName Name, string Pipe);
