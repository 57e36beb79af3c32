using Orleans.Serialization;
using Orleans.Storage;
using OrleansThermostat.Grains.Compatibility;
using OrleansThermostat.Physics.Plans;

namespace OrleansThermostat.Grains.Storage;

/// <summary>The grain storage, with a format version and a seal on each record, and keys that hold none of the users' text.</summary>
/// <remarks>
/// Unlike a grain's persistent state, a record can be read without activating its owner, and a failed read can be repeated.
/// </remarks>
internal sealed class RecordStore(IGrainStorage storage, IFolderEraser eraser, IFolderLister lister, Serializer serializer)
{
    public static int Format => StoredFormat.Newest;

    /// <param name="folder">Groups records that are erased together.</param>
    /// <param name="key">Letters, digits and hyphens.</param>
    /// <param name="title">What a message calls the record.</param>
    public Slot<T> Open<T>(string folder, string key, string title)
        where T : class => new(storage, serializer, folder, key, title);

    public Task EraseAsync(string folder) => GuardAsync(() => eraser.EraseAsync(folder));

    /// <inheritdoc cref="IFolderLister.KeysAsync"/>
    public Task<Dictionary<string, bool>> KeysAsync(string folder) => GuardAsync(() => lister.KeysAsync(folder));

    /// <inheritdoc cref="IFolderLister.StampsAsync"/>
    public Task<string?[]> StampsAsync(string folder, string prefix, string[] keys) =>
        GuardAsync(() => lister.StampsAsync(folder, prefix, keys));

    /// <inheritdoc cref="IFolderLister.SubfoldersAsync"/>
    public Task<string[]> SubfoldersAsync(string folder) => GuardAsync(() => lister.SubfoldersAsync(folder));

    private static async Task<T> GuardAsync<T>(Func<Task<T>> operation)
    {
        T result = default!;
        await GuardAsync(async () => { result = await operation(); });
        return result;
    }

    private static async Task GuardAsync(Func<Task> operation)
    {
        try
        {
            await operation();
        }
        catch (OutOfMemoryException)
        {
            throw new StoreFailedException(ErrorText.OutOfMemory);
        }
        catch (Exception error) when (error is not (InconsistentStateException or StoreFailedException))
        {
            throw new StoreFailedException(
                $"The storage does not answer ({ErrorText.RootCause(error)}). Check that it is up and can be reached.");
        }
    }

    /// <summary>The place of one record. A write fails with <see cref="InconsistentStateException"/> if another came in between.</summary>
    internal sealed class Slot<T>(IGrainStorage storage, Serializer serializer, string folder, string key, string title)
        where T : class
    {
        private readonly GrainId _id = GrainId.Create("record", key);
        private readonly string _address = $"{folder}/{key}";

        /// <summary>The seals of the writes that seemed to fail since the last that did not. Any of them may land yet.</summary>
        private readonly List<byte[]> _unconfirmed = [];

        private GrainState<Envelope> _state = new();

        /// <summary>Null if there is no record.</summary>
        /// <exception cref="DamagedRecordException">What is stored is not this record.</exception>
        /// <exception cref="NewerFormatException">The record has a newer format.</exception>
        public async Task<T?> ReadAsync()
        {
            GrainState<Envelope> state = _state = new();
            await GuardAsync(() => storage.ReadStateAsync(folder, _id, state));
            return state switch
            {
                // An empty blob reads as no record too, but has an ETag.
                { RecordExists: false, ETag: null or "" } => null,
                { RecordExists: true, State: { } envelope } when envelope.BelongsAt(_address) && Unwrap(envelope) is { } record => record,
                _ => throw new DamagedRecordException($"{_address} is damaged, or holds another record."),
            };
        }

        public async Task WriteAsync(T record)
        {
            var envelope = Envelope.Sealed(Format, serializer.SerializeToArray(record), _address);
            _unconfirmed.Add(envelope.Seal!);
            while (true)
            {
                try
                {
                    _state.State = envelope;
                    await GuardAsync(() => storage.WriteStateAsync(folder, _id, _state));
                    _unconfirmed.Clear();
                    return;
                }
                catch (InconsistentStateException)
                {
                    if (!await TryGoOnFromOwnWriteAsync())
                    {
                        throw;
                    }
                }
            }
        }

        public Task ClearAsync() => GuardAsync(() => storage.ClearStateAsync(folder, _id, _state));

        /// <summary>A write that timed out may have landed after all. What came in between is then no other writer's.</summary>
        private async Task<bool> TryGoOnFromOwnWriteAsync()
        {
            GrainState<Envelope> stored = new();
            await GuardAsync(() => storage.ReadStateAsync(folder, _id, stored));
            bool isOwn = stored is { RecordExists: true, State.Seal: { } seal } && stored.ETag != _state.ETag
                && _unconfirmed.Any(own => own.AsSpan().SequenceEqual(seal));
            _state = isOwn ? stored : _state;
            return isOwn;
        }

        private T? Unwrap(Envelope envelope)
        {
            if (envelope.Format > Format)
            {
                throw new NewerFormatException(
                    $"{title} is stored in format {envelope.Format}, and this version reads formats up to {Format}. "
                    + "Update OrleansThermostat.");
            }

            if (envelope.Format < Format)
            {
                return EarlierRecords.Read<T>(envelope, key, serializer);
            }

            // This version seals every record, so one without a seal is damaged.
            return envelope.Seal is null ? null : serializer.Deserialize<T>(envelope.Content);
        }
    }
}
