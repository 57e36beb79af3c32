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
using OrleansThermostat.Silo.Ownership;
using OrleansThermostat.Silo.Sharing;

namespace OrleansThermostat.Silo.Embedded;

/// <summary>The silo inside a command's process. Unless it shares its sweep, it is a cluster of one and listens on no port.</summary>
internal static class EmbeddedSilo
{
    /// <summary>Starts a silo that writes the store.</summary>
    public static Task<IHost> StartWriterAsync(
        HostSettings settings, StoreWriter writer, bool computes, Action<string> notify, CancellationToken cancellation)
    {
        var folder = new StoreFolder(settings.Data);
        return Ports.RetryIfTakenAsync(() => StartAsync(computes ? settings : null, notify, silo =>
        {
            silo.Services.AddFileStorage(folder.Root, writable: true, writer.Confirm);
            if (computes && settings.Share)
            {
                Primary.Configure(silo, settings, writer, notify);
            }
            else
            {
                StandAlone(silo);
            }

            if (computes)
            {
                silo.Services
                    .AddSingleton(services => new ProgressPublisher(folder, writer, services.GetRequiredService<IGrainFactory>()))
                    .AddSingleton<IIncomingGrainCallFilter>(services => services.GetRequiredService<ProgressPublisher>())
                    .AddHostedService(services => services.GetRequiredService<ProgressPublisher>());
            }
        }, cancellation));
    }

    /// <summary>Starts a silo that reads the store, in which <paramref name="owner"/> may be computing.</summary>
    public static Task<IHost> StartReaderAsync(
        StoreFolder folder, StoreOwner? owner, Action<string> notify, CancellationToken cancellation) =>
        StartAsync(computing: null, notify, silo =>
        {
            StandAlone(silo);
            silo.Services.AddFileStorage(folder.Root, writable: false);
            if (owner is not null)
            {
                silo.Services.AddSingleton<IIncomingGrainCallFilter>(new ProgressOverlay(folder, owner.Name));
            }
        }, cancellation);

    public static void AddFileStorage(
        this IServiceCollection services, string root, bool writable, Action? confirmWriter = null) => services
        .AddSingleton(provider => new FileGrainStorage(
            root, writable, confirmWriter, new EnvelopeSerializer(provider.GetRequiredService<Serializer>()),
            provider.GetRequiredService<ILogger<FileGrainStorage>>()))
        .AddSingleton<IGrainStorage>(provider => provider.GetRequiredService<FileGrainStorage>())
        .AddSingleton<IFolderLister>(provider => provider.GetRequiredService<FileGrainStorage>())
        .AddSingleton<IFolderEraser>(provider => provider.GetRequiredService<FileGrainStorage>());

    private static Task<IHost> StartAsync(
        HostSettings? computing, Action<string> notify, Action<ISiloBuilder> configure, CancellationToken cancellation)
    {
        // File operations block pool threads, and grain calls must not wait for the pool to grow.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + 8), ports);

        return HostRecipe.StartAsync("embedded", computing?.Dashboard, builder =>
        {
            builder.LogAsCommand(notify);
            builder.UseOrleans(silo =>
            {
                // No other silo outlives this one, to take the messages that it would pass on.
                silo.Configure<SiloMessagingOptions>(messaging => messaging.WaitForMessageToBeQueuedForOutboundTime = TimeSpan.Zero);
                configure(silo);
                silo.AddThermostatGrains(new GrainOptions(Environment.MachineName, computing?.Threads ?? 0, Embedded: true));
                if (computing?.Dashboard is not null)
                {
                    silo.AddDashboard();
                }
            });
        }, cancellation);
    }

    private static void StandAlone(ISiloBuilder silo)
    {
        silo.UseLocalhostClustering(gatewayPort: 0, clusterId: $"{Guid.NewGuid():N}");
        silo.Configure<ClusterMembershipOptions>(membership => membership.LivenessEnabled = false);
        NoListener.ReplaceSockets(silo.Services);
    }
}
