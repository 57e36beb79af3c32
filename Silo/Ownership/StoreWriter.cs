using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Silo.Embedded;

namespace OrleansThermostat.Silo.Ownership;

/// <summary>This process's right to write a store. It lasts until it is disposed, or the process stands still for a whole lease.</summary>
internal sealed class StoreWriter : IDisposable
{
    private readonly StoreFolder _folder;
    private readonly FileLock _lock;
    private readonly TaskCompletionSource _released = new();
    private readonly Lock _claiming = new();
    private Claim? _claim;

    private StoreWriter(StoreFolder folder, FileLock fileLock) => (_folder, _lock) = (folder, fileLock);

    /// <summary>Whether the heartbeat has found the claim gone.</summary>
    public bool IsDeposed { get; private set; }

    public string DeposedMessage =>
        $"This process no longer writes the store {_folder.Root}: the store was removed, or another process took it over while this one "
        + "stood still. The checkpoints there are intact; 'thermostat list' shows the sweeps.";

    /// <summary>Null if another process has claimed the store first.</summary>
    /// <param name="folder">A store without a live claim.</param>
    /// <param name="fileLock">Held for versions that know no claims, and to show this machine at once when the process has died.</param>
    public static StoreWriter? TryStart(StoreFolder folder, FileLock fileLock)
    {
        var writer = new StoreWriter(folder, fileLock);
        if (!writer.TryClaim())
        {
            return null;
        }

        // Not on the pool, where file operations might keep it waiting.
        new Thread(writer.Beat) { Name = "claim", IsBackground = true }.UnsafeStart();
        return writer;
    }

    /// <summary>Call it right before each change to the store.</summary>
    /// <exception cref="StoreFailedException">The right is lost.</exception>
    public void Confirm()
    {
        if (IsDeposed || !TryClaim() || (_claim is not null && Claim.At(_claim.Path) is null))
        {
            IsDeposed = true;
            throw new StoreFailedException(DeposedMessage);
        }
    }

    /// <summary>Makes a change that only informs other processes, and so is left out if it cannot be made.</summary>
    public void TryChange(Action change)
    {
        try
        {
            Confirm();
            change();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or StoreFailedException)
        {
        }
    }

    public void Dispose()
    {
        _released.TrySetResult();
        TryChange(() => _claim?.Remove());
        _lock.Dispose();
    }

    /// <summary>Does without a claim while the disk is too full for one: nothing can be written, and deleting is the remedy.</summary>
    private bool TryClaim()
    {
        lock (_claiming)
        {
            try
            {
                return _claim is not null
                    || (!_released.Task.IsCompleted && (_claim = Claim.TryMake(_folder.ClaimFolder, _lock.Works)) is not null);
            }
            catch (IOException)
            {
                return Claim.In(_folder.ClaimFolder) is null;
            }
        }
    }

    private void Beat()
    {
        while (!_released.Task.Wait(Claim.BeatPeriod))
        {
            TryChange(() => _claim?.Renew());
        }
    }
}
