using Orleans.Serialization;
using Orleans.Storage;
using OrleansThermostat.Grains.Interfaces.Sweeps;

namespace OrleansThermostat.Grains.Storage;

/// <summary>The grain storage, with a format version on each record and keys that hold none of the users' text.</summary>
/// <remarks>
/// Unlike a grain's persistent state, a record can be read without activating its owner, and a failed read can be repeated.
/// </remarks>
internal sealed class RecordStore(IGrainStorage storage, IFolderEraser eraser, Serializer serializer)
{
    /// <summary>Raise it with any change to a stored type that older versions would misread, and keep reading the old formats.</summary>
    public const int Format = 1;

    /// <param name="folder">Groups records that are erased together.</param>
    /// <param name="key">Letters, digits and hyphens.</param>
    /// <param name="title">What a message calls the record.</param>
    public Slot<T> Open<T>(string folder, string key, string title)
        where T : class => new(storage, serializer, folder, GrainId.Create("record", key), title);

    public Task EraseAsync(string folder) => GuardAsync(() => eraser.EraseAsync(folder));

    private static async Task GuardAsync(Func<Task> operation)
    {
        try
        {
            await operation();
        }
        catch (Exception error) when (error is not (InconsistentStateException or StoreFailedException))
        {
            throw new StoreFailedException(
                $"The storage does not answer ({ErrorText.RootCause(error)}). Check that it is up and can be reached.");
        }
    }

    /// <summary>The place of one record. A write fails with <see cref="InconsistentStateException"/> if another came in between.</summary>
    internal sealed class Slot<T>(IGrainStorage storage, Serializer serializer, string folder, GrainId id, string title)
        where T : class
    {
        private readonly GrainState<Envelope> _state = new();

        /// <summary>Null if there is no record.</summary>
        /// <exception cref="SweepRefusedException">The record has a newer format.</exception>
        public async Task<T?> ReadAsync()
        {
            await GuardAsync(() => storage.ReadStateAsync(folder, id, _state));
            return _state switch
            {
                { RecordExists: false } or { State: null } => null,
                { State.Format: > Format and int format } => throw new SweepRefusedException(
                    $"{title} is stored in format {format}, and this version reads formats up to {Format}. Update OrleansThermostat."),
                _ => serializer.Deserialize<T>(_state.State.Content),
            };
        }

        public Task WriteAsync(T record)
        {
            _state.State = new Envelope(Format, serializer.SerializeToArray(record));
            return GuardAsync(() => storage.WriteStateAsync(folder, id, _state));
        }

        public Task ClearAsync() => GuardAsync(() => storage.ClearStateAsync(folder, id, _state));
    }
}
