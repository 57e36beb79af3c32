using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Dashboard;
using Orleans.Serialization;
using Orleans.Storage;
using OrleansThermostat.Grains;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo.Embedded;

/// <summary>A cluster of one silo inside the command's process, on free loopback ports.</summary>
internal static class EmbeddedSilo
{
    /// <summary>Starts a silo on the store, whose lock the caller holds unless it only looks. Only one that computes has a gateway.</summary>
    public static Task<(IHost Host, StoreOwner Owner)> StartAsync(
        HostSettings settings, StoreAccess access, Action<string> notify, CancellationToken cancellation) => Ports.RetryIfTakenAsync(async () =>
    {
        // File operations block pool threads, and grain calls must not wait for the pool to grow.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + 8), ports);

        bool computes = access == StoreAccess.Compute;
        int siloPort = Ports.Free(IPAddress.Loopback);
        var owner = new StoreOwner(
            Environment.MachineName, Environment.ProcessId, computes ? Ports.Free(IPAddress.Loopback, siloPort) : 0, $"{Guid.NewGuid():N}");
        int? dashboard = computes ? settings.Dashboard : null;
        IHost host = await HostRecipe.StartAsync("embedded", dashboard, builder =>
        {
            builder.LogAsCommand(notify);
            builder.UseOrleans(silo =>
            {
                silo.UseLocalhostClustering(siloPort, owner.Gateway, serviceId: owner.ClusterId, clusterId: owner.ClusterId);
                silo.Configure<ClusterMembershipOptions>(membership => membership.LivenessEnabled = false);
                silo.Configure<SiloMessagingOptions>(LeaveAtOnce);
                silo.Services.AddFileStorage(Path.GetFullPath(settings.Data), writable: access != StoreAccess.Look);
                silo.AddThermostatGrains(new GrainOptions(Environment.MachineName, computes ? settings.Threads : 0, Embedded: true));
                if (dashboard is not null)
                {
                    silo.AddDashboard();
                }
            });
        }, cancellation);
        return (host, owner);
    });

    /// <summary>Connects a second terminal to the silo that computes in the store.</summary>
    public static Task<IHost> AttachAsync(StoreOwner owner, Action<string> notify, CancellationToken cancellation) =>
        HostRecipe.StartAsync("client", dashboard: null, builder =>
        {
            builder.LogAsCommand(notify);
            builder.UseOrleansClient(client => client
                .UseLocalhostClustering(owner.Gateway, owner.ClusterId, owner.ClusterId)
                .UseConnectionRetryFilter((_, _) => Task.FromResult(false)));
        }, cancellation);

    public static void AddFileStorage(this IServiceCollection services, string root, bool writable) => services
        .AddSingleton(provider => new FileGrainStorage(
            root, writable, new OrleansGrainStorageSerializer(provider.GetRequiredService<Serializer>()),
            provider.GetRequiredService<ILogger<FileGrainStorage>>()))
        .AddSingleton<IGrainStorage>(provider => provider.GetRequiredService<FileGrainStorage>())
        .AddSingleton<IFolderEraser>(provider => provider.GetRequiredService<FileGrainStorage>());

    /// <summary>There is no other silo to pass messages on to.</summary>
    private static void LeaveAtOnce(SiloMessagingOptions messaging)
    {
        messaging.WaitForMessageToBeQueuedForOutboundTime = TimeSpan.Zero;
        messaging.ClientGatewayShutdownNotificationTimeout = TimeSpan.Zero;
    }
}
