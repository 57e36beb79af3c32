using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Services;
using OrleansThermostat.Grains.Compute;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Dispatch;

/// <summary>A silo as coordinators and other silos see it.</summary>
[Alias("IWorkerService")]
internal interface IWorkerService : IGrainService
{
    /// <summary>Asks the silo to report to the sweep's coordinator now.</summary>
    [Alias("Invite"), OneWay]
    Task InviteAsync(SweepId sweep);

    /// <summary>Makes the silo try the store now.</summary>
    [Alias("CheckHealth")]
    Task<SiloHealth> CheckHealthAsync();
}

/// <param name="CanWrite">Whether the silo has just written to the store.</param>
/// <param name="Format">The newest stored format that it reads.</param>
/// <param name="Threads">Its compute threads; 0 if it is stopping.</param>
[GenerateSerializer, Immutable, Alias("SiloHealth")]
internal sealed record SiloHealth([property: Id(0)] bool CanWrite, [property: Id(1)] int Format, [property: Id(2)] int Threads);

internal sealed class WorkerService(GrainId id, Orleans.Runtime.Silo silo, ILoggerFactory loggers, SiloWorker worker, StoreProbe probe)
    : GrainService(id, silo, loggers), IWorkerService
{
    public Task InviteAsync(SweepId sweep)
    {
        worker.Invite(sweep);
        return Task.CompletedTask;
    }

    public async Task<SiloHealth> CheckHealthAsync() =>
        new(await probe.CanWriteAsync(), RecordStore.Format, worker.IsClosing ? 0 : worker.Threads.Count);
}
