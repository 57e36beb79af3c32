using System.Collections.Concurrent;
using System.Security.Cryptography;
using Microsoft.Extensions.Logging;
using Orleans.Storage;
using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Silo.Embedded;

/// <summary>Grain storage in a folder. A kill at any instant leaves each record as it was, or as it was to be.</summary>
/// <remarks>
/// A file is the SHA-256 of its content, which is also its ETag, and then the content. A write goes to a new file, is flushed
/// to the disk and renamed; the file before stays as ".previous", for when the current one is found damaged.
/// </remarks>
internal sealed partial class FileGrainStorage(
    string root, bool writable, Action? confirmWriter, IGrainStorageSerializer serializer, ILogger<FileGrainStorage> logger)
    : IGrainStorage, IFolderEraser, IFolderLister
{
    private const string Previous = ".previous";
    private const string Unfinished = ".new";

    /// <summary>Keeps two operations on one file apart, without a lock for each file.</summary>
    private readonly SemaphoreSlim[] _stripes = [.. Enumerable.Range(0, 8).Select(_ => new SemaphoreSlim(1))];

    private readonly ConcurrentDictionary<string, bool> _unwritten = [];

    /// <summary>Whether there is a record whose latest write has failed.</summary>
    public bool HasUnsavedWork => !_unwritten.IsEmpty;

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => OnFileAsync(stateName, grainId, path =>
    {
        (Copy current, Copy previous) = ReadCopies(path);
        Copy copy = current.IsIntact ? current : previous;
        (grainState.ETag, grainState.RecordExists) = (copy.ETag, copy.IsIntact);
        if (copy.IsIntact)
        {
            grainState.State = serializer.Deserialize<T>(copy.Content)!;
        }
        else if (current.Exists || previous.Exists)
        {
            throw new DamagedRecordException($"{path} is damaged, and has no intact earlier copy.");
        }

        if (current.Exists && !current.IsIntact)
        {
            LogFallback(path);
        }
    });

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        BinaryData content = serializer.Serialize(grainState.State);
        return OnFileAsync(stateName, grainId, path =>
        {
            _unwritten[path] = true;
            Copy current = CheckWrite(path, grainState.ETag);
            byte[] hash = SHA256.HashData(content);
            WriteThrough(path + Unfinished, [hash, content]);

            // The flush may have stalled for long enough that another process has taken over.
            RequireWritable();
            if (current.IsIntact)
            {
                File.Move(path, path + Previous, overwrite: true);
            }

            File.Move(path + Unfinished, path, overwrite: true);
            (grainState.ETag, grainState.RecordExists) = (Convert.ToHexString(hash), true);
            _unwritten.TryRemove(path, out _);
        });
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => OnFileAsync(stateName, grainId, path =>
    {
        CheckWrite(path, grainState.ETag);

        // The current copy goes last, or a kill would bring the previous one back.
        Array.ForEach([path + Unfinished, path + Previous, path], File.Delete);
        (grainState.ETag, grainState.RecordExists) = (null, false);
    });

    public Task EraseAsync(string folder) => Task.Run(() => Explained(() =>
    {
        RequireWritable();
        string path = Path.Combine(root, folder);
        if (Directory.Exists(path))
        {
            Directory.Delete(path, recursive: true);
        }
    }));

    public Task<Dictionary<string, bool>> KeysAsync(string folder) => ListAsync(folder, found =>
        (found.Exists ? found.EnumerateFiles() : [])
            .Where(file => file.Extension is "" or Previous)
            .AggregateBy(
                file => Path.GetFileNameWithoutExtension(file.Name), seed: false,
                (isThere, file) => isThere || file is { Extension: "", Exists: true, Length: > 0 })
            .ToDictionary());

    public Task<string?[]> StampsAsync(string folder, string prefix, string[] keys) => ListAsync(folder, found => Array.ConvertAll(
        keys, key => new FileInfo(Path.Combine(found.FullName, key)) is { Exists: true } file
            ? FormattableString.Invariant($"{file.Length} {file.LastWriteTimeUtc.Ticks}")
            : null));

    public Task<string[]> SubfoldersAsync(string folder) =>
        ListAsync(folder, found => Array.ConvertAll(found.Exists ? found.GetDirectories() : [], below => $"{folder}/{below.Name}"));

    private Task<T> ListAsync<T>(string folder, Func<DirectoryInfo, T> list) => Task.Run(() =>
    {
        T entries = default!;
        Explained(() => entries = list(new DirectoryInfo(Path.Combine(root, folder))));
        return entries;
    });

    private (Copy Current, Copy Previous) ReadCopies(string path)
    {
        string address = Path.GetRelativePath(root, path).Replace('\\', '/');
        Copy current = ReadOwn(path);
        return (current, current.IsIntact ? default : ReadOwn(path + Previous));

        // Another record's file has a valid checksum, and counts as damaged all the same.
        Copy ReadOwn(string file)
        {
            Copy copy = Copy.Read(file);
            return copy.IsIntact && serializer.Deserialize<Envelope>(BinaryData.FromBytes(copy.Content))?.BelongsAt(address) != true
                ? copy with { ETag = null }
                : copy;
        }
    }

    private static void WriteThrough(string path, ReadOnlyMemory<byte>[] parts)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        DurableFile.Write(path, FileMode.Create, file => RandomAccess.Write(file.SafeFileHandle, parts, 0));
    }

    private Copy CheckWrite(string path, string? expectedETag)
    {
        RequireWritable();
        (Copy current, Copy previous) = ReadCopies(path);
        string? stored = current.ETag ?? previous.ETag;
        return stored == expectedETag
            ? current
            : throw new InconsistentStateException($"{path} has changed since it was read.", stored, expectedETag);
    }

    private void RequireWritable()
    {
        if (!writable)
        {
            throw new StoreFailedException($"The store {root} was opened only for reading. Repeat the command.");
        }

        confirmWriter?.Invoke();
    }

    private async Task OnFileAsync(string folder, GrainId id, Action<string> operation)
    {
        string path = Path.Combine(root, folder, id.Key.ToString());
        SemaphoreSlim stripe = _stripes[(uint)path.GetHashCode() % _stripes.Length];
        await stripe.WaitAsync().ConfigureAwait(false);
        try
        {
            await Task.Run(() => Explained(() => operation(path))).ConfigureAwait(false);
        }
        finally
        {
            stripe.Release();
        }
    }

    private void Explained(Action operation)
    {
        try
        {
            operation();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StoreFailedException(StoreFolder.Explain(root, error));
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Path} is damaged. The copy before it is used instead.")]
    private partial void LogFallback(string path);

    private readonly record struct Copy(bool Exists, string? ETag, ReadOnlyMemory<byte> Content)
    {
        public bool IsIntact => ETag is not null;

        public static Copy Read(string path)
        {
            if (StoreFolder.TryRead(path) is not { } bytes)
            {
                return default;
            }

            int length = SHA256.HashSizeInBytes;
            bool intact = bytes.Length > length && SHA256.HashData(bytes.AsSpan(length)).AsSpan().SequenceEqual(bytes.AsSpan(0, length));
            return intact ? new Copy(true, Convert.ToHexString(bytes, 0, length), bytes.AsMemory(length)) : new Copy(true, null, default);
        }
    }
}
