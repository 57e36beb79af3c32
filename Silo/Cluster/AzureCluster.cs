using Azure.Core;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Serialization;
using OrleansThermostat.Grains;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Sweeps;

namespace OrleansThermostat.Silo.Cluster;

/// <summary>A cluster's place in Azure Storage: blobs for records, tables for membership and reminders.</summary>
/// <remarks>Orleans is given clients, never the connection string, so it cannot log it.</remarks>
internal sealed class AzureCluster : IFolderEraser, IFolderLister
{
    private const int DeletionsInFlight = 16;

    /// <summary>Orleans names a record's blob by its folder, this, its key and ".json".</summary>
    private const string BeforeKey = "-record/";

    private readonly string _id;
    private readonly ClusterPeriods _periods;
    private readonly TableServiceClient _tables;
    private readonly BlobServiceClient _blobs;

    public AzureCluster(HostSettings settings)
    {
        (_id, _periods) = (StorageKey.Of(settings.ClusterId), new(settings.ClusterSize));
        try
        {
            _tables = new TableServiceClient(settings.Cluster, Impatient(new TableClientOptions()));
            _blobs = new BlobServiceClient(settings.Cluster, Impatient(new BlobClientOptions()));
        }
        catch (Exception error) when (error is ArgumentException or FormatException or InvalidOperationException)
        {
            // The library's message may quote the string.
            throw new InvalidSettingsException(
                "--cluster (or THERMOSTAT_CLUSTER) must be an Azure Storage connection string for blobs and tables, in quotes. "
                + "For a local Azurite it is UseDevelopmentStorage=true.");
        }
    }

    /// <summary>Blob names do not tell clusters apart, so each has a container of its own.</summary>
    public BlobContainerClient Container => _blobs.GetBlobContainerClient($"thermostat-{_id}");

    /// <summary>Fails at once and plainly where Orleans would try for minutes.</summary>
    public async Task RequireReachableAsync(CancellationToken cancellation)
    {
        try
        {
            await _tables.QueryAsync(maxPerPage: 1, cancellationToken: cancellation).FirstOrDefaultAsync(cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            throw new HostFailedException(
                $"The cluster's storage at {_tables.Uri.Authority} does not answer ({ErrorText.RootCause(error)}). "
                + "Check that it is up, and the connection string.");
        }
    }

    /// <summary>Null unless the account says that it keeps overwritten blobs. Not every connection string may ask.</summary>
    public async Task<string?> SoftDeleteWarningAsync(CancellationToken cancellation)
    {
        try
        {
            BlobServiceProperties service = await _blobs.GetPropertiesAsync(cancellation);
            return service.DeleteRetentionPolicy is { Enabled: true } policy
                ? $"the storage account has soft delete for blobs, so every checkpoint that is replaced is "
                    + $"kept and billed for {policy.Days} days. Turn it off under Data protection, with blob versioning."
                : null;
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    public void Configure(ISiloBuilder silo)
    {
        silo.Configure<ClusterOptions>(Identify);
        silo.UseAzureStorageClustering(membership => membership.TableServiceClient = _tables);
        silo.UseAzureTableReminderService(reminders => reminders.TableServiceClient = _tables);
        silo.Configure<ReminderOptions>(reminders =>
        {
            reminders.MinimumReminderPeriod = SweepGrain.ReminderPeriod;
            reminders.RefreshReminderListPeriod = _periods.ReminderRefresh;
        });
        silo.AddAzureBlobGrainStorageAsDefault(options => options.Configure<Serializer>((blobs, serializer) =>
        {
            (blobs.BlobServiceClient, blobs.ContainerName) = (_blobs, Container.Name);

            // The default, JSON, drops zeros and reads them back as a property's initial value.
            blobs.GrainStorageSerializer = new EnvelopeSerializer(serializer);
        }));
        silo.Services.AddSingleton<IFolderEraser>(this).AddSingleton<IFolderLister>(this);

        // No placement looks at these statistics, which every silo would send to every other each second.
        silo.Configure<DeploymentLoadPublisherOptions>(load => load.DeploymentLoadPublisherRefreshTime = TimeSpan.FromHours(1));

        // A silo is declared dead after three missed probes. Its heartbeats tell a restarted cluster whom not to wait for.
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            membership.ProbeTimeout = membership.MinProbeTimeout = TimeSpan.FromSeconds(3);
            membership.IAmAliveTablePublishTimeout = _periods.Heartbeat;
            membership.TableRefreshTimeout = _periods.MembershipRefresh;
            IConfigurationSection given = silo.Configuration.GetSection("Membership");
            given.Bind(membership);

            // Orleans would stretch a probe fourfold, and wait for three such while a frozen silo's connections are open.
            if (given[nameof(membership.MaxProbeTimeout)] is null)
            {
                membership.MaxProbeTimeout = new[] { membership.ProbeTimeout, membership.MinProbeTimeout }.Max() * 5 / 3;
            }
        });
    }

    public void Configure(IClientBuilder client)
    {
        client.Configure<ClusterOptions>(Identify);
        client.Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(10));
        client.UseAzureStorageClustering(gateways => gateways.TableServiceClient = _tables);
    }

    public async Task<Dictionary<string, bool>> KeysAsync(string folder) => await Container
        .GetBlobsAsync(BlobTraits.None, BlobStates.None, folder + BeforeKey, CancellationToken.None)
        .ToDictionaryAsync(blob => Path.GetFileNameWithoutExtension(blob.Name), blob => blob.Properties.ContentLength > 0);

    public async Task<string?[]> StampsAsync(string folder, string prefix, string[] keys)
    {
        Dictionary<string, string?> stamps = await Container
            .GetBlobsAsync(BlobTraits.None, BlobStates.None, folder + BeforeKey + prefix, CancellationToken.None)
            .ToDictionaryAsync(blob => Path.GetFileNameWithoutExtension(blob.Name), blob => blob.Properties.ETag?.ToString());
        return Array.ConvertAll(keys, stamps.GetValueOrDefault);
    }

    public async Task<string[]> SubfoldersAsync(string folder) => await Container
        .GetBlobsByHierarchyAsync(BlobTraits.None, BlobStates.None, "/", $"{folder}/", CancellationToken.None)
        .Where(item => item.IsPrefix && item.Prefix.EndsWith(BeforeKey, StringComparison.Ordinal))
        .Select(item => item.Prefix[..^BeforeKey.Length]).ToArrayAsync();

    public Task EraseAsync(string folder) => Parallel.ForEachAsync(
        Container.GetBlobsAsync(BlobTraits.None, BlobStates.None, folder + BeforeKey, CancellationToken.None),
        new ParallelOptions { MaxDegreeOfParallelism = DeletionsInFlight },
        async (blob, cancellation) => await Container.DeleteBlobIfExistsAsync(blob.Name, cancellationToken: cancellation));

    /// <summary>The grains retry without limit and say so meanwhile, so the library should not do it for long in silence.</summary>
    private static T Impatient<T>(T options)
        where T : ClientOptions
    {
        (options.Retry.MaxRetries, options.Retry.Delay, options.Retry.NetworkTimeout) =
            (1, TimeSpan.FromMilliseconds(300), TimeSpan.FromSeconds(15));
        return options;
    }

    private void Identify(ClusterOptions cluster) => cluster.ClusterId = cluster.ServiceId = _id;
}
