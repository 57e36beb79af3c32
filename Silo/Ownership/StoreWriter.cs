using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Silo.Embedded;

namespace OrleansThermostat.Silo.Ownership;

/// <summary>This process's right to write a store. It lasts until it is disposed, or the process stands still for a whole lease.</summary>
internal sealed class StoreWriter : IDisposable
{
    private readonly StoreFolder _folder;
    private readonly FileLock _lock;
    private readonly Claim? _claim;
    private readonly TaskCompletionSource _released = new();

    /// <param name="folder">The store.</param>
    /// <param name="fileLock">Held for versions that know no claims, and to show this machine at once when the process has died.</param>
    /// <param name="claim">Null on a disk too full for one; the right then lasts until another process makes one.</param>
    public StoreWriter(StoreFolder folder, FileLock fileLock, Claim? claim)
    {
        (_folder, _lock, _claim) = (folder, fileLock, claim);

        // Not on the pool, where file operations might keep it waiting.
        new Thread(Beat) { Name = "claim", IsBackground = true }.UnsafeStart();
    }

    /// <summary>Whether the heartbeat has found the claim gone.</summary>
    public bool IsDeposed { get; private set; }

    public string DeposedMessage =>
        $"This process no longer writes the store {_folder.Root}: the store was removed, or another process took it over while this one "
        + "stood still. The checkpoints there are intact; 'thermostat list' shows the sweeps.";

    /// <summary>Call it right before each change to the store.</summary>
    /// <exception cref="StoreFailedException">The right is lost.</exception>
    public void Confirm()
    {
        if (_claim is null ? Claim.In(_folder.ClaimFolder) is not null : Claim.At(_claim.Path) is null)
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

    private void Beat()
    {
        while (_claim is not null && !_released.Task.Wait(Claim.BeatPeriod))
        {
            TryChange(_claim.Renew);
        }
    }
}
