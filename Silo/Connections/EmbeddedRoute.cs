using System.Diagnostics;
using System.Net.Sockets;
using OrleansThermostat.Grains;
using OrleansThermostat.Silo.Embedded;

namespace OrleansThermostat.Silo.Connections;

/// <summary>
/// To an embedded store: through the process that computes in it if there is one, or else through a silo of this process.
/// </summary>
/// <remarks>That process may come and go while a command watches, so the route is chosen anew for each call.</remarks>
internal sealed class EmbeddedRoute(HostSettings settings, StoreAccess access, string command, Action<string> notify) : IRoute
{
    private static readonly TimeSpan LockPollPeriod = TimeSpan.FromMilliseconds(50);

    /// <summary>How long a command waits for one that computes, which may be writing its last outputs.</summary>
    private static readonly TimeSpan OwnerWait = TimeSpan.FromSeconds(5);

    /// <summary>How long it waits for one that is starting, stopping or deleting.</summary>
    private static readonly TimeSpan LockWait = TimeSpan.FromMinutes(2);

    private readonly StoreFolder _folder = new(settings.Data);
    private readonly SemaphoreSlim _gate = new(1);
    private ILink? _link;
    private PipeServer? _server;
    private StoreOwner? _attachedTo;
    private IDisposable? _lock;

    /// <summary>A store of this process's own has nobody to wait for.</summary>
    public TimeSpan Patience => _lock is null ? TimeSpan.FromSeconds(settings.ConnectSeconds) : TimeSpan.FromSeconds(2);

    private StoreOwner? ReachableOwner => _folder.Owner is { } owner && owner.IsOnThisMachine() ? owner : null;

    public async Task<ILink> LinkAsync(CancellationToken cancellation)
    {
        await _gate.WaitAsync(cancellation);
        try
        {
            if (_link is null || (_lock is null && ReachableOwner != _attachedTo))
            {
                await CloseAsync();
                _link = await OpenAsync(cancellation);
            }

            return _link;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new HostFailedException(StoreFolder.Explain(_folder.Root, error));
        }
        finally
        {
            _gate.Release();
        }
    }

    public string Explain(string cause) => _attachedTo is { } owner
        ? $"Process {owner.Process}, which computes in {_folder.Root}, does not answer ({cause}). "
            + "If it is suspended, continue or end it; if it is another user's, ask them."
        : $"The embedded silo has failed ({cause}). The checkpoints are kept: repeat the command.";

    public async ValueTask DisposeAsync()
    {
        await CloseAsync();
        _gate.Dispose();
    }

    private async Task<ILink> OpenAsync(CancellationToken cancellation)
    {
        if (File.Exists(_folder.Root))
        {
            throw new InvalidSettingsException($"{_folder.Root} is a file. Give --data a folder.");
        }

        bool writes = access == StoreAccess.Compute || (access == StoreAccess.Manage && _folder.Exists);
        long started = Stopwatch.GetTimestamp();
        long lastUnowned = started;
        while (true)
        {
            if (access != StoreAccess.Compute && (_attachedTo = ReachableOwner) is not null)
            {
                return new PipeLink(_attachedTo.Pipe);
            }

            if (!writes || (_lock = _folder.TryLock()) is not null)
            {
                return await StartOwnSiloAsync(writes ? access : StoreAccess.Look, cancellation);
            }

            StoreOwner? owner = _folder.Owner;
            lastUnowned = owner is null ? Stopwatch.GetTimestamp() : lastUnowned;
            if (Stopwatch.GetElapsedTime(lastUnowned) > OwnerWait || Stopwatch.GetElapsedTime(started) > LockWait)
            {
                string user = owner is null ? "another process" : $"process {owner.Process} on {owner.Machine}";
                throw new InvalidSettingsException(
                    $"The store {_folder.Root} is in use by {user}. Wait for it, pause its sweep there, or give --data another folder.");
            }

            await Task.Delay(LockPollPeriod, cancellation);
        }
    }

    private async Task<ILink> StartOwnSiloAsync(StoreAccess granted, CancellationToken cancellation)
    {
        if (granted == StoreAccess.Look && _folder.Owner is { } other && !other.IsOnThisMachine())
        {
            notify($"Process {other.Process} on {other.Machine} computes in this store. From here, its sweep shows as interrupted.");
        }

        var link = new GrainLink(await EmbeddedSilo.StartAsync(settings, granted, notify, cancellation), command);
        try
        {
            if (granted == StoreAccess.Compute)
            {
                _server = new PipeServer(_folder.Pipe, link);
                _folder.Advertise(_folder.Pipe);
            }
        }
        catch (Exception error) when (error is IOException or SocketException or UnauthorizedAccessException or ArgumentException)
        {
            notify($"Other terminals will not see this sweep run ({ErrorText.RootCause(error)}).");
        }

        return link;
    }

    private async Task CloseAsync()
    {
        if (_lock is not null)
        {
            _folder.Withdraw();
        }

        await (_server?.DisposeAsync() ?? ValueTask.CompletedTask);
        await ((_link as GrainLink)?.DisposeAsync() ?? ValueTask.CompletedTask);
        _lock?.Dispose();
        (_link, _server, _attachedTo, _lock) = (null, null, null, null);
    }
}
