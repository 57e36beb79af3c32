using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Runtime.Services;
using Orleans.Services;
using OrleansThermostat.Grains.Compute;
using OrleansThermostat.Grains.Runs;

namespace OrleansThermostat.Grains.Dispatch;

/// <summary>A silo as coordinators see it.</summary>
[Alias("IWorkerService")]
internal interface IWorkerService : IGrainService
{
    /// <summary>Asks the silo to report to the sweep's coordinator now.</summary>
    [Alias("Invite"), OneWay]
    Task InviteAsync(SweepId sweep);
}

internal sealed class WorkerService(GrainId id, Orleans.Runtime.Silo silo, ILoggerFactory loggers, Worker worker)
    : GrainService(id, silo, loggers), IWorkerService
{
    public Task InviteAsync(SweepId sweep)
    {
        worker.Invite(sweep);
        return Task.CompletedTask;
    }
}

/// <summary>The cluster's silos, and the way to reach their workers.</summary>
internal sealed class WorkerDirectory(IServiceProvider services, IClusterMembershipService membership)
    : GrainServiceClient<IWorkerService>(services)
{
    public IEnumerable<SiloAddress> Live =>
        membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress);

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
}
