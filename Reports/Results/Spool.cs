using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace OrleansThermostat.Reports.Results;

/// <summary>Keeps the long lists of a large sweep in a temporary file, so that its outputs need only a few points' in memory.</summary>
/// <remarks>The first lists stay in memory, so a small sweep makes no file. So do all the others, if the file cannot be written.</remarks>
/// <param name="bytesInMemory">For those first lists.</param>
[SuppressMessage("Design", "CA1001", Justification = "The file must last as long as any list, and goes when its handle is collected.")]
internal sealed class Spool(long bytesInMemory = 4 << 20)
{
    /// <summary>A shorter list takes less memory than its stand-in and its trips to the file are worth.</summary>
    private const int FewestBytes = 256;

    /// <summary>The lists that were read last stay in memory. They are those of several points.</summary>
    private const int MostLoaded = 100;

    private readonly Lock _lock = new();
    private readonly Queue<Action> _unloads = [];
    private SafeFileHandle? _file;
    private long _inMemory;
    private long _written;
    private bool _hasFailed;

    /// <summary>A list with the same items.</summary>
    public IReadOnlyList<T> Keep<T>(IReadOnlyList<T> items)
        where T : unmanaged
    {
        int count = items.Count;
        if (items is Deferred<T> || StaysInMemory(count * (long)Unsafe.SizeOf<T>())
            || TryAppend(MemoryMarshal.AsBytes<T>(items as T[] ?? [.. items])) is not { } offset)
        {
            return items;
        }

        return new Deferred<T>(this, count, () => Read<T>(offset, count));
    }

    /// <summary>What a function makes of each item. For a list in a file, that is worked out whenever the list is read.</summary>
    public static IReadOnlyList<TResult> Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> function) => items is Deferred<T> deferred
        ? new Deferred<TResult>(deferred.Spool, items.Count, () => [.. items.Select(function)])
        : [.. items.Select(function)];

    private bool StaysInMemory(long bytes) => bytes < FewestBytes || Interlocked.Add(ref _inMemory, bytes) <= bytesInMemory;

    private long? TryAppend(ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            if (_hasFailed)
            {
                return null;
            }

            try
            {
                RandomAccess.Write(_file ??= Create(), bytes, _written);
                return (_written += bytes.Length) - bytes.Length;
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                _hasFailed = true;
                return null;
            }
        }
    }

    private static SafeFileHandle Create()
    {
        string path = Path.GetTempFileName();
        SafeFileHandle file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);

        // Without a name, the file is gone after any end of the process.
        File.Delete(path);
        return file;
    }

    private T[] Read<T>(long offset, int count)
        where T : unmanaged
    {
        var items = new T[count];
        for (Span<byte> rest = MemoryMarshal.AsBytes(items.AsSpan()); rest.Length > 0;)
        {
            int read = RandomAccess.Read(_file!, rest, offset);
            rest = read > 0 ? rest[read..] : throw new IOException("The temporary file of the results has been cut short.");
            offset += read;
        }

        return items;
    }

    private void NoteLoaded(Action unload)
    {
        lock (_lock)
        {
            _unloads.Enqueue(unload);
            if (_unloads.Count > MostLoaded)
            {
                _unloads.Dequeue()();
            }
        }
    }

    private sealed class Deferred<T>(Spool spool, int count, Func<T[]> load) : IReadOnlyList<T>
    {
        private T[]? _items;

        public Spool Spool => spool;

        public int Count => count;

        private T[] Items => _items ?? Load();

        public T this[int index] => Items[index];

        public IEnumerator<T> GetEnumerator() => Items.AsEnumerable().GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        private T[] Load()
        {
            T[] items = _items = load();
            spool.NoteLoaded(() => _items = null);
            return items;
        }
    }
}
