using System.Net;
using Microsoft.Extensions.Configuration;
using Orleans.Configuration;
using Orleans.GrainDirectory;
using Orleans.Runtime.Hosting;
using OrleansThermostat.Silo.Cluster;

namespace OrleansThermostat.Silo.Sharing;

/// <summary>A cluster that lives for one command. Its primary holds the membership table, the coordinator and the store.</summary>
internal static class SharedCluster
{
    /// <summary>More than any job has nodes.</summary>
    private const int AllSilos = 10_000;

    public static void Configure(ISiloBuilder silo, string id, NodeEndpoints own, IPEndPoint primary, MutualTls tls)
    {
        silo.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = id);
        silo.Configure<EndpointOptions>(own.Configure);
        silo.UseDevelopmentClustering(primary);
        silo.UseTls(tls.Configure);
        silo.AddGrainDirectory(GrainDirectoryAttribute.DEFAULT_GRAIN_DIRECTORY, (_, _) => new NoDirectory());

        // No placement looks at these statistics, which every silo would send to every other each second.
        silo.Configure<DeploymentLoadPublisherOptions>(load => load.DeploymentLoadPublisherRefreshTime = TimeSpan.FromHours(1));

        // The primary alone judges who is dead, so that joiners can never vote it out.
        bool isPrimary = primary.Equals(own.SiloEndpoint);
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            (membership.LivenessEnabled, membership.NumProbedSilos) = (isPrimary, isPrimary ? AllSilos : 1);
            (membership.NumVotesForDeathDeclaration, membership.EnableIndirectProbes) = (1, false);
            membership.ProbeTimeout = membership.MinProbeTimeout = TimeSpan.FromSeconds(3);

            // Orleans would stretch a probe to 12 s. A joiner that is given up too early only joins again.
            membership.MaxProbeTimeout = TimeSpan.FromSeconds(5);
            silo.Configuration.GetSection("Membership").Bind(membership);
        });
    }

    /// <summary>Leaves it to placement where a grain is: a run on the silo that calls it, and all else on the primary.</summary>
    /// <remarks>Orleans' own directory is spread over the silos, so the loss of a joiner could take the coordinator with it.</remarks>
    private sealed class NoDirectory : IGrainDirectory
    {
        public Task<GrainAddress?> Register(GrainAddress address) => Task.FromResult<GrainAddress?>(address);

        public Task<GrainAddress?> Lookup(GrainId grainId) => Task.FromResult<GrainAddress?>(null);

        public Task Unregister(GrainAddress address) => Task.CompletedTask;

        public Task UnregisterSilos(List<SiloAddress> siloAddresses) => Task.CompletedTask;
    }
}
