using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo.Cluster;

/// <summary>Keeps a node out of a cluster that runs on another machine's loopback address, whose silos it would declare dead.</summary>
/// <remarks>Register it before Orleans, so that it runs before the node listens or touches the membership table.</remarks>
internal sealed partial class LoopbackCheck(
    IMembershipTable table, ILocalSiloDetails own, IOptions<ClusterMembershipOptions> membership, ILogger<LoopbackCheck> logger)
    : IHostedService
{
    public const string Remedy = "Give every silo --listen 0.0.0.0, with TLS, or give each machine's cluster its own --cluster-id.";

    private static readonly TimeSpan PollPeriod = TimeSpan.FromSeconds(1);

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await table.InitializeMembershipTableAsync(tryInitTableVersion: true, cancellationToken);
        TimeSpan missedBeats = 3 * membership.Value.IAmAliveTablePublishTimeout;
        MembershipEntry[] others =
            [.. (await OnOtherMachinesAsync(cancellationToken)).Where(silo => DateTime.UtcNow - silo.IAmAliveTime < 4 * missedBeats)];
        if (IsLoopback(own.SiloAddress) && others.FirstOrDefault(silo => !IsLoopback(silo.SiloAddress)) is { } distant)
        {
            LogUnreachable(distant.HostName, Remedy);
        }

        // A host name proves nothing, as containers may share a network. A heartbeat from an address where nobody listens does.
        var hidden = others.Where(silo => IsLoopback(silo.SiloAddress) && IsUnused(silo.SiloAddress.Endpoint))
            .ToDictionary(silo => silo.SiloAddress, silo => silo.IAmAliveTime);
        for (var watching = Stopwatch.StartNew(); hidden.Count > 0 && watching.Elapsed < missedBeats;)
        {
            await Task.Delay(PollPeriod, cancellationToken);
            if ((await OnOtherMachinesAsync(cancellationToken)).FirstOrDefault(
                silo => hidden.TryGetValue(silo.SiloAddress, out DateTime before) && silo.IAmAliveTime > before) is { } live)
            {
                throw new InvalidSettingsException(
                    $"A silo of this cluster runs on {live.HostName} at {live.SiloAddress.Endpoint}, which no other machine can reach. "
                    + Remedy);
            }
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static bool IsLoopback(SiloAddress silo) => IPAddress.IsLoopback(silo.Endpoint.Address);

    private static bool IsUnused(IPEndPoint endpoint) => Ports.IsFree(endpoint.Address, endpoint.Port);

    private async Task<IEnumerable<MembershipEntry>> OnOtherMachinesAsync(CancellationToken cancellation) =>
        (await table.ReadAllAsync(cancellation)).Members.Select(row => row.Item1)
            .Where(silo => silo.Status == SiloStatus.Active && silo.HostName != own.DnsHostName);

    [LoggerMessage(LogLevel.Warning, "This silo advertises a loopback address, which the one on {Machine} cannot reach. {Remedy}")]
    private partial void LogUnreachable(string machine, string remedy);
}
