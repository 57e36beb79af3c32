using Orleans.Runtime.Services;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Dispatch;

/// <summary>The cluster's silos, and the way to reach their workers.</summary>
internal sealed class SiloDirectory(IServiceProvider services, IClusterMembershipService membership, ILocalSiloDetails local)
    : GrainServiceClient<IWorkerService>(services)
{
    /// <summary>Keeps an outage of a large cluster from becoming a storm of probes. Whoever finds nobody asks again, and others.</summary>
    private const int MostAskedAtOnce = 4;

    public IEnumerable<SiloAddress> Live =>
        membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress);

    public IEnumerable<SiloAddress> Others => Live.Except([local.SiloAddress]);

    /// <summary>A silo that shuts down has stopped its worker before it says so.</summary>
    public bool HasLeft(SiloAddress silo) =>
        membership.CurrentSnapshot.Members.GetValueOrDefault(silo)?.Status.IsTerminating() ?? true;

    public void Invite(SweepId sweep, Func<SiloAddress, bool> which)
    {
        foreach (SiloAddress silo in Live.Where(which))
        {
            GetGrainService(silo).InviteAsync(sweep).Ignore();
        }
    }

    /// <summary>Another silo that can write to the store now, and suits; null if none of a random few does.</summary>
    public async Task<SiloAddress?> FindHealthyAsync(Func<SiloHealth, bool> suits)
    {
        await foreach (Task<SiloAddress?> answer in Task.WhenEach(Others.Shuffle().Take(MostAskedAtOnce).Select(AskAsync)))
        {
            if (await answer is { } silo)
            {
                return silo;
            }
        }

        return null;

        async Task<SiloAddress?> AskAsync(SiloAddress silo)
        {
            try
            {
                SiloHealth health = await GetGrainService(silo).CheckHealthAsync().WaitAsync(2 * StoreProbe.Deadline);
                return health.CanWrite && suits(health) ? silo : null;
            }
            catch (Exception)
            {
                // One that does not answer is no help, whatever the cause.
                return null;
            }
        }
    }
}
