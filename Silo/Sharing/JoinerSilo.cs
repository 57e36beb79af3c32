using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Storage;
using OrleansThermostat.Grains;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Silo.Cluster;
using OrleansThermostat.Silo.Connections;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo.Sharing;

/// <summary>One membership of a joiner in a shared cluster. A silo that was declared dead stays dead, so it may need several.</summary>
internal sealed class JoinerSilo(HostSettings settings, Invitation invitation, Action<string> notify) : IFatalErrorHandler
{
    private static readonly TimeSpan HandOverTime = TimeSpan.FromSeconds(25);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(500);

    /// <summary>The primary does not answer a silo that it has declared dead.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(15);

    private readonly TaskCompletionSource _evicted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _isLost;

    /// <summary>Starts the silo, which from then on computes what the coordinator gives it.</summary>
    public Task<IHost> StartAsync(IPAddress facingPrimary, PortClaims claims, CancellationToken cancellation) => Ports.RetryIfTakenAsync(
        async () =>
        {
            var endpoints = NodeEndpoints.ForSharing(settings, facingPrimary, claims);
            IHost host = await HostRecipe.StartAsync("joiner", dashboard: null, builder =>
            {
                builder.LogAsCommand(PassOn);
                builder.UseOrleans(silo => Configure(silo, endpoints));
            }, cancellation);
            notify($"Joined {invitation.Primary} as {endpoints.Name}, with {settings.Threads} compute threads.");
            return host;
        });

    /// <summary>Lets the silo work, and stops it: with checkpoints, unless it has lost the primary.</summary>
    /// <returns>Whether the primary has ended the sharing; otherwise it is lost.</returns>
    public async Task<bool> WorkAsync(IHost host, CancellationToken stop)
    {
        try
        {
            _isLost = !await FollowAsync(host.Services.GetRequiredService<PrimaryClient>(), stop);
            if (_isLost)
            {
                notify("Contact with the primary is lost. This process's runs will go on from their last checkpoints.");
            }

            return !_isLost;
        }
        finally
        {
            TimeSpan patience = _isLost ? RetryDelay : HandOverTime;

            // Orleans may outstay its deadline, waiting for a membership table that has gone with the primary.
            await HostRecipe.StopAsync(host, patience).EndsWithinAsync(patience + TimeSpan.FromSeconds(2), CancellationToken.None);
        }
    }

    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) => _evicted.TrySetResult();

    /// <summary>Once the primary is lost, every run would complain of its checkpoint.</summary>
    private void PassOn(string warning)
    {
        if (!_isLost)
        {
            notify(warning);
        }
    }

    private async Task<bool> FollowAsync(PrimaryClient primary, CancellationToken stop)
    {
        var silence = Stopwatch.StartNew();
        while (!_evicted.Task.IsCompleted)
        {
            Task<bool> ending = primary.IsEndingAsync();
            ending.Ignore();
            await Task.WhenAny(ending, _evicted.Task).EndsWithinAsync(LongestSilence, stop);
            if (ending.IsCompletedSuccessfully)
            {
                if (ending.Result)
                {
                    return true;
                }

                silence.Restart();
            }
            else if (silence.Elapsed > LongestSilence || await PrimaryProbe.TryReachAsync(invitation, stop) is null)
            {
                return false;
            }
            else
            {
                await Task.Delay(RetryDelay, stop);
            }
        }

        return false;
    }

    private void Configure(ISiloBuilder silo, NodeEndpoints endpoints)
    {
        SharedCluster.Configure(silo, invitation.Cluster, endpoints, invitation.Endpoint(), Invitation.TlsFor(invitation.Secret!));
        silo.Configure<SiloMessagingOptions>(messaging => messaging.WaitForMessageToBeQueuedForOutboundTime = TimeSpan.Zero);

        // What a joiner cannot host is placed on the primary.
        silo.Services.PostConfigure<GrainTypeOptions>(grains =>
            grains.Classes.RemoveWhere(grain => grain != typeof(RunGrain) && grain.Assembly != typeof(Orleans.Runtime.Silo).Assembly));
        silo.Services
            .AddSingleton<IFatalErrorHandler>(this)
            .AddSingleton(services => new PrimaryClient(
                services, services.GetRequiredService<ILocalSiloDetails>().SiloAddress, SiloAddress.FromParsableString(invitation.Address)))
            .AddSingleton<IGrainStorage>(services => services.GetRequiredService<PrimaryClient>())
            .AddSingleton<IFolderEraser>(services => services.GetRequiredService<PrimaryClient>())
            .AddSingleton<IFolderLister>(services => services.GetRequiredService<PrimaryClient>());

        // Services stop in reverse order, so the farewell follows the worker's last checkpoint.
        silo.Services.AddHostedService(services => services.GetRequiredService<PrimaryClient>());
        silo.AddThermostatGrains(new GrainOptions(endpoints.Name, settings.Threads, Embedded: true));
    }
}
