using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.Hosting;
using OrleansThermostat.Grains;
using OrleansThermostat.Physics.Vectors;
using OrleansThermostat.Silo.Cluster;
using OrleansThermostat.Silo.Connections;
using OrleansThermostat.Silo.Embedded;

namespace OrleansThermostat.Silo.Sharing;

/// <summary>A process that works on the sweep which another shares in a store. It reads only the invitation there.</summary>
internal sealed class Joiner(HostSettings settings, Action<string> notify)
{
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(500);

    private readonly StoreFolder _folder = new(settings.Data);

    /// <summary>Enough for a primary to start, even one that must wait for a dead writer's claim to lapse.</summary>
    private TimeSpan Patience => TimeSpan.FromSeconds(6.0 * settings.ConnectSeconds);

    /// <summary>Returns when the primary has ended the sharing. After <paramref name="stop"/>, it checkpoints and throws.</summary>
    /// <exception cref="InvalidSettingsException">The settings cannot work.</exception>
    /// <exception cref="HostFailedException">No primary has come, or it has died.</exception>
    public async Task RunAsync(CancellationToken stop)
    {
        settings.Validate();
        _folder.RequireFolder();
        if (settings.Cluster is not null)
        {
            throw new InvalidSettingsException(
                "join works on a store's folder, not with --cluster or THERMOSTAT_CLUSTER. For a cluster's node, use 'thermostat silo'.");
        }

        if (await AwaitInvitationAsync(stop) is not { } invitation)
        {
            return;
        }

        if (invitation.Build != Invitation.OwnBuild)
        {
            throw new InvalidSettingsException(
                $"The sweep is shared by version {invitation.Build}, and this is {Invitation.OwnBuild}. Run the same one on every node.");
        }

        if (invitation.Processor != Processor.Description)
        {
            notify($"This machine ({Processor.Description}) is of another kind than the primary ({invitation.Processor}). "
                + "The results are as good, but their bits will depend on which of the two computed what.");
        }

        using var claims = new PortClaims();
        while (await PrimaryProbe.TryReachAsync(invitation, stop) is { } ownAddress)
        {
            var silo = new JoinerSilo(settings, invitation, notify);
            if (await TryStartAsync(silo, invitation, ownAddress, claims, stop) is { } host && await silo.WorkAsync(host, stop))
            {
                return;
            }
        }

        if (!HasEnded(invitation))
        {
            throw new HostFailedException(
                $"The primary, {invitation.Primary}, has died or cannot be reached. "
                + "Its checkpoints are kept: 'thermostat resume NAME --share' goes on from them.");
        }
    }

    /// <summary>An invitation whose primary answers; null if the sharing is over.</summary>
    private async Task<Invitation?> AwaitInvitationAsync(CancellationToken stop)
    {
        Invitation? first = Invitation.In(_folder);
        var waiting = Stopwatch.StartNew();
        for (bool told = false; ; told = true)
        {
            Invitation? invitation = Invitation.In(_folder);
            if (invitation is { Secret: not null } && await PrimaryProbe.TryReachAsync(invitation, stop) is not null)
            {
                return invitation;
            }

            // One that had ended before may be the last job's. The next writer removes it as soon as it starts.
            if (invitation is { Secret: null } && (invitation != first || waiting.Elapsed.TotalSeconds > settings.ConnectSeconds))
            {
                return null;
            }

            if (waiting.Elapsed > Patience)
            {
                throw new HostFailedException(WhyNobodyCame(invitation));
            }

            if (!told)
            {
                notify($"Waiting for a sweep to be shared in {_folder.Root}.");
            }

            await Task.Delay(PollPeriod, stop);
        }
    }

    private string WhyNobodyCame(Invitation? invitation) =>
        invitation is not null ? $"The primary, {invitation.Primary}, does not answer at {invitation.Endpoint()}. "
            + "If it is running, give it --listen or --advertise with an address that this machine reaches, or an open --silo-port."
        : _folder.Owner is { } owner ? $"The store {_folder.Root} is in use by {owner.Name}, which was not started with --share."
        : $"No sweep was shared in {_folder.Root} within {Patience.TotalSeconds} s. Start one with 'thermostat run --share', "
            + "give both the same --data, or raise THERMOSTAT_CONNECT_SECONDS.";

    /// <summary>Null if the primary goes meanwhile, which Orleans would take minutes to accept.</summary>
    private async Task<IHost?> TryStartAsync(
        JoinerSilo silo, Invitation invitation, IPAddress ownAddress, PortClaims claims, CancellationToken stop)
    {
        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(stop);
        giveUp.CancelAfter(Patience);
        Task<IHost> starting = Task.Run(() => silo.StartAsync(ownAddress, claims, giveUp.Token), CancellationToken.None);
        while (!await starting.EndsWithinAsync(4 * PollPeriod, stop))
        {
            if (await PrimaryProbe.TryReachAsync(invitation, stop) is null)
            {
                starting.Ignore();
                await giveUp.CancelAsync();
                return null;
            }
        }

        try
        {
            return await starting;
        }
        catch (Exception error) when (error is not InvalidSettingsException)
        {
            bool isGone = HasEnded(invitation) || await PrimaryProbe.TryReachAsync(invitation, stop) is null;
            return isGone ? null : throw new HostFailedException(
                $"This process cannot join {invitation.Primary} ({ErrorText.RootCause(error)}). "
                + "All nodes must reach each other: check --listen, --advertise and --silo-port on each.");
        }
    }

    private bool HasEnded(Invitation invitation) => Invitation.In(_folder) == invitation with { Secret = null };
}
