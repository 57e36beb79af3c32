using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrleansThermostat.Silo.Cluster;
using OrleansThermostat.Silo.Embedded;
using OrleansThermostat.Silo.Ownership;

namespace OrleansThermostat.Silo.Sharing;

/// <summary>Invites joiners while an embedded silo runs, and sees them off before it stops, since they checkpoint through it.</summary>
internal sealed class Primary(
    Invitation invitation, StoreFolder folder, StoreWriter writer, PortClaims claims, IClusterMembershipService membership,
    Action<string> notify) : IHostedLifecycleService, IDisposable
{
    /// <summary>The most that a joiner which does not answer can delay the end.</summary>
    private static readonly TimeSpan FarewellTime = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(20);

    private readonly ConcurrentDictionary<SiloAddress, bool> _departed = [];
    private readonly TaskCompletionSource _ending = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Ending => _ending.Task;

    /// <summary>Call it before the grains are added: services stop in reverse order, so the primary's own runs checkpoint first.</summary>
    public static void Configure(ISiloBuilder silo, HostSettings settings, StoreWriter writer, Action<string> notify)
    {
        var claims = new PortClaims();
        var endpoints = NodeEndpoints.ForSharing(settings, IPAddress.Any, claims);
        (string id, string secret) = ($"{Guid.NewGuid():N}", Invitation.NewSecret());
        SharedCluster.Configure(silo, id, endpoints, endpoints.SiloEndpoint, Invitation.TlsFor(secret));
        silo.AddGrainService<PrimaryService>();
        silo.Services.AddHostedService(services => services.GetRequiredService<Primary>()).AddSingleton(services =>
        {
            string address = services.GetRequiredService<ILocalSiloDetails>().SiloAddress.ToParsableString();
            return new Primary(
                new Invitation(id, ProcessName.Own, address, Invitation.OwnBuild, secret), new StoreFolder(settings.Data), writer, claims,
                services.GetRequiredService<IClusterMembershipService>(), notify);
        });
    }

    public Task StartedAsync(CancellationToken cancellationToken)
    {
        invitation.WriteTo(folder);
        notify($"Sharing at {invitation.Endpoint()}. Other machines can work on this sweep with: thermostat join --data {folder.Root}");
        return Task.CompletedTask;
    }

    public Task StoppingAsync(CancellationToken cancellationToken)
    {
        _ending.TrySetResult();
        if (File.Exists(folder.InvitationFile))
        {
            writer.TryChange(() => (invitation with { Secret = null }).WriteTo(folder));
        }

        return Task.CompletedTask;
    }

    /// <summary>The membership table would not tell: a silo that leaves tries once to say so there, and others leave with it.</summary>
    public void NoteFarewell(SiloAddress joiner) => _departed[joiner] = true;

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        var waiting = Stopwatch.StartNew();
        while (membership.CurrentSnapshot.Members.Values.Count(IsAtWork) > 1 && waiting.Elapsed < FarewellTime)
        {
            await Task.Delay(PollPeriod, cancellationToken);
        }

        bool IsAtWork(ClusterMember silo) => silo.Status == SiloStatus.Active && !_departed.ContainsKey(silo.SiloAddress);
    }

    public void Dispose() => claims.Dispose();

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
