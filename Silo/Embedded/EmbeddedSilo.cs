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

/// <summary>A cluster of one silo inside the command's process, on a free loopback port and with no gateway for clients.</summary>
internal static class EmbeddedSilo
{
    /// <summary>Starts a silo on the store, whose lock the caller holds unless it only looks.</summary>
    public static Task<IHost> StartAsync(
        HostSettings settings, StoreAccess access, Action<string> notify, CancellationToken cancellation) => Ports.RetryIfTakenAsync(() =>
    {
        // File operations block pool threads, and grain calls must not wait for the pool to grow.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + 8), ports);

        bool computes = access == StoreAccess.Compute;
        int? dashboard = computes ? settings.Dashboard : null;
        return HostRecipe.StartAsync("embedded", dashboard, builder =>
        {
            builder.LogAsCommand(notify);
            builder.UseOrleans(silo =>
            {
                silo.UseLocalhostClustering(Ports.Free(IPAddress.Loopback), gatewayPort: 0, clusterId: $"{Guid.NewGuid():N}");
                silo.Configure<ClusterMembershipOptions>(membership => membership.LivenessEnabled = false);

                // There is no other silo to pass messages on to when this one stops.
                silo.Configure<SiloMessagingOptions>(messaging => messaging.WaitForMessageToBeQueuedForOutboundTime = TimeSpan.Zero);
                silo.Services.AddFileStorage(Path.GetFullPath(settings.Data), writable: access != StoreAccess.Look);
                silo.AddThermostatGrains(new GrainOptions(Environment.MachineName, computes ? settings.Threads : 0, Embedded: true));
                if (dashboard is not null)
                {
                    silo.AddDashboard();
                }
            });
        }, cancellation);
    });

    public static void AddFileStorage(this IServiceCollection services, string root, bool writable) => services
        .AddSingleton(provider => new FileGrainStorage(
            root, writable, new EnvelopeSerializer(provider.GetRequiredService<Serializer>()),
            provider.GetRequiredService<ILogger<FileGrainStorage>>()))
        .AddSingleton<IGrainStorage>(provider => provider.GetRequiredService<FileGrainStorage>())
        .AddSingleton<IFolderLister>(provider => provider.GetRequiredService<FileGrainStorage>())
        .AddSingleton<IFolderEraser>(provider => provider.GetRequiredService<FileGrainStorage>());
}
