using System.Diagnostics;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrleansThermostat.Grains;
using OrleansThermostat.Silo.Embedded;
using OrleansThermostat.Silo.Ownership;

namespace OrleansThermostat.Silo.Connections;

/// <summary>
/// To an embedded store: through the process that computes in it if that can be called, or else through a silo of this process.
/// </summary>
/// <remarks>
/// That process may come and go, so the route is chosen anew for each call. A command that computes is its guest until it ends, and then
/// becomes the writer itself, or the guest of whichever other guest is quicker.
/// </remarks>
internal sealed class EmbeddedRoute(HostSettings settings, StoreAccess access, string command, Action<string> notify) : IRoute
{
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(50);

    /// <summary>How long a command waits for one that computes, which may be writing its last outputs.</summary>
    private static readonly TimeSpan OwnerWait = TimeSpan.FromSeconds(5);

    /// <summary>How long it waits for one that is starting, stopping or deleting.</summary>
    private static readonly TimeSpan WriterWait = TimeSpan.FromMinutes(2);

    private readonly StoreFolder _folder = new(settings.Data);
    private readonly SemaphoreSlim _gate = new(1);
    private readonly HashSet<string> _attended = [];
    private ILink? _link;
    private Attendance? _attendance;
    private PipeServer? _server;
    private StoreWriter? _writer;
    private FileGrainStorage? _written;

    /// <summary>The other process that computed in the store when the link was chosen.</summary>
    private StoreOwner? _owner;

    /// <summary>Whether this command has been a guest. It then has a sweep under way, and so waits for any writer in its way.</summary>
    private bool _hasJoined;
    private bool _hasLeftUnsaved;

    /// <summary>A store of this process's own has nobody to wait for.</summary>
    public TimeSpan Patience => _writer is null ? TimeSpan.FromSeconds(settings.ConnectSeconds) : TimeSpan.FromSeconds(2);

    public bool HasUnsavedWork => _hasLeftUnsaved || _written?.HasUnsavedWork == true;

    private bool Computes => access == StoreAccess.Compute;

    /// <summary>Sharing and a dashboard need a silo of this process.</summary>
    private bool MayCallOwner => !Computes || settings is { Share: false, Dashboard: null, WaitsForStore: false };

    public async Task<ILink> LinkAsync(string? sweep, CancellationToken cancellation)
    {
        await _gate.WaitAsync(cancellation);
        try
        {
            ILink link = await CurrentLinkAsync(cancellation);
            if (Computes && sweep is not null && _attended.Add(sweep))
            {
                _attendance?.Enter(sweep);
                await ((link as PipeLink)?.AttendAsync(sweep, cancellation) ?? Task.CompletedTask);
            }

            return link;
        }
        finally
        {
            _gate.Release();
        }
    }

    public string Explain(string cause) => _link is PipeLink
        ? $"Process {_owner!.Name.Process}, which computes in {_folder.Root}, does not answer ({cause}). "
            + "If it is suspended, continue or end it."
        : $"The embedded silo has failed ({cause}). The checkpoints are kept: repeat the command.";

    public async ValueTask DisposeAsync()
    {
        _hasLeftUnsaved = _link is PipeLink guest && !await guest.LeaveAsync();
        await CloseAsync();
        _gate.Dispose();
    }

    private async Task<ILink> CurrentLinkAsync(CancellationToken cancellation)
    {
        try
        {
            bool hasLostHost = Computes && _link is PipeLink { HasFailed: true };
            if (_link is null || hasLostHost || (_writer is null && _folder.Owner != _owner))
            {
                await CloseAsync();
                _link = await OpenAsync(cancellation);
            }

            return _writer is { IsDeposed: true } ? throw new HostFailedException(_writer.DeposedMessage) : _link;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new HostFailedException(StoreFolder.Explain(_folder.Root, error));
        }
    }

    private async Task<ILink> OpenAsync(CancellationToken cancellation)
    {
        _folder.RequireFolder();
        bool writes = Computes || (access == StoreAccess.Manage && _folder.Exists);
        var succession = new Succession(_folder, TimeProvider.System);
        (Stopwatch waiting, Stopwatch owned, bool told) = (Stopwatch.StartNew(), Stopwatch.StartNew(), false);
        while (true)
        {
            _owner = _folder.Owner;
            if (MayCallOwner && _owner is not null && await PipeLink.ReachesAsync(_owner, asGuest: Computes, cancellation))
            {
                return LinkTo(_owner);
            }

            if (!writes)
            {
                return await StartReaderAsync(cancellation);
            }

            if ((_writer = succession.TryTakeOver()) is not null)
            {
                return await StartWriterAsync(_writer, cancellation);
            }

            if (_owner is null || succession.Doubted is not null)
            {
                owned.Restart();
            }

            bool isPatient = settings.WaitsForStore || _hasJoined;
            if (isPatient && owned.Elapsed > OwnerWait && !told)
            {
                told = true;
                notify($"Waiting for {_owner?.Name}, which " + (_hasJoined
                    ? "holds the store and takes no sweep at present. If it is suspended, continue or end it."
                    : "computes another version of this study. With two names, both would run."));
            }
            else if (!isPatient && (owned.Elapsed > OwnerWait || waiting.Elapsed > WriterWait))
            {
                throw new InvalidSettingsException(InUse());
            }

            if (!told && succession.Doubted is { } claim && waiting.Elapsed > 2 * Claim.BeatPeriod)
            {
                told = true;
                notify($"The store's last writer, {claim.Holder?.ToString() ?? "an unknown process"}, gives no sign of life. "
                    + $"Taking over within {Claim.Lease.TotalSeconds} s.");
            }

            await Task.Delay(PollPeriod, cancellation);
        }
    }

    private PipeLink LinkTo(StoreOwner owner)
    {
        if (Computes && !_hasJoined)
        {
            _hasJoined = true;
            notify($"Joining {owner.Name}, which computes in this store. The sweeps share its threads.");
        }

        return new PipeLink(owner.Pipe);
    }

    private string InUse() =>
        $"The store {_folder.Root} is in use by {_owner?.Name.ToString() ?? "another process"}. "
        + (Computes ? "A command joins only the same user's on the same machine and version, and not with --share or --dashboard. " : "")
        + "Wait for it, pause its sweep there or end its job, or give --data another folder.";

    private async Task<ILink> StartReaderAsync(CancellationToken cancellation)
    {
        if (_owner is not null)
        {
            notify($"This store is in use by {_owner.Name}. What follows is read from its files, and may be a few seconds old.");
        }

        return new GrainLink(await EmbeddedSilo.StartReaderAsync(_folder, _owner, notify, cancellation), command);
    }

    private async Task<ILink> StartWriterAsync(StoreWriter writer, CancellationToken cancellation)
    {
        IHost silo = await EmbeddedSilo.StartWriterAsync(settings, writer, Computes, notify, cancellation);
        _written = silo.Services.GetRequiredService<FileGrainStorage>();
        var link = new GrainLink(silo, command);
        if (Computes)
        {
            _attendance = new Attendance(link.InterruptAsync);
            _server = TryServe(link, _attendance);
            writer.TryChange(() => _folder.Advertise(_server is null ? "" : _folder.Pipe));
        }

        return link;
    }

    /// <summary>Without a pipe, other terminals follow the files, as those of other machines do.</summary>
    private PipeServer? TryServe(ILink link, Attendance attendance)
    {
        try
        {
            return new PipeServer(_folder.Pipe, link, attendance);
        }
        catch (Exception error) when (error is IOException or SocketException or UnauthorizedAccessException or ArgumentException)
        {
            notify($"Other terminals will see this sweep, but cannot pause it or run beside it ({ErrorText.RootCause(error)}).");
            return null;
        }
    }

    private async Task CloseAsync()
    {
        _writer?.TryChange(_folder.Withdraw);
        await (_server?.DisposeAsync() ?? ValueTask.CompletedTask);
        await ((_link as GrainLink)?.DisposeAsync() ?? ValueTask.CompletedTask);
        (_link as PipeLink)?.Dispose();
        _writer?.Dispose();
        _attended.Clear();
        (_link, _attendance, _server, _owner, _writer) = (null, null, null, null, null);
    }
}
