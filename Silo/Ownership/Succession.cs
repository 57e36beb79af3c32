using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Silo.Embedded;

namespace OrleansThermostat.Silo.Ownership;

/// <summary>One process's attempts to become a store's writer, with what it has seen of the present one.</summary>
internal sealed class Succession(StoreFolder folder, TimeProvider clock)
{
    /// <summary>A claim that looks lapsed is watched this long all the same, in case its holder's clock is wrong.</summary>
    private static readonly TimeSpan ShortestWatch = 3 * Claim.BeatPeriod;

    private Claim? _seen;
    private long _silentSince;
    private bool _hasBeaten;

    /// <summary>The claim in the way, if neither a lock nor a heartbeat has shown yet that its holder lives.</summary>
    public Claim? Doubted { get; private set; }

    /// <summary>Null if another process writes the store, or may.</summary>
    public StoreWriter? TryTakeOver()
    {
        Directory.CreateDirectory(folder.Root);
        FileLock? fileLock = FileLock.TryTake(folder.LockFile);
        try
        {
            if (!IsVacant(ref fileLock) || StoreWriter.TryStart(folder, fileLock!) is not { } writer)
            {
                return null;
            }

            fileLock = null;
            writer.TryChange(folder.ForgetLastWriter);
            return writer;
        }
        finally
        {
            fileLock?.Dispose();
        }
    }

    /// <summary>Removes what a dead writer has left.</summary>
    private bool IsVacant(ref FileLock? fileLock)
    {
        Doubted = null;
        Claim? claim = Claim.In(folder.ClaimFolder);
        if (claim is not null && !(claim.IsLockedHere && fileLock?.Works != false))
        {
            if (!HasLapsed(claim))
            {
                return false;
            }

            // A file server can keep the lock of a node that has died. Somebody else's would be that of a version without claims.
            if (fileLock is null && (folder.OwnerNote?.Name ?? claim.Holder) == claim.Holder)
            {
                File.Delete(folder.LockFile);
                fileLock = FileLock.TryTake(folder.LockFile);
            }
        }

        if (fileLock is not null)
        {
            claim?.Remove();
        }

        return fileLock is not null;
    }

    private bool HasLapsed(Claim claim)
    {
        if (claim != _seen)
        {
            _hasBeaten = claim.Path == _seen?.Path;
            _seen = claim;
            _silentSince = clock.GetTimestamp();
        }

        Doubted = _hasBeaten ? null : claim;
        return clock.GetElapsedTime(_silentSince) > (claim.LooksLapsed ? ShortestWatch : Claim.Lease);
    }
}
