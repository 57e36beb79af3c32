using Microsoft.Extensions.DependencyInjection;
using OrleansThermostat.Grains.Compute;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains;

internal static class GrainHosting
{
    /// <summary>Adds what the grains depend on, apart from the default grain storage and its <see cref="IFolderEraser"/>.</summary>
    public static ISiloBuilder AddThermostatGrains(this ISiloBuilder silo, GrainOptions options)
    {
        silo.Services
            .AddSingleton(options)
            .AddSingleton<RecordStore>()
            .AddSingleton<Telemetry>()
            .AddSingleton(_ => new ComputeThreads(options.Threads))
            .AddSingleton<Worker>()
            .AddSingleton<WorkerDirectory>()
            // Registered after the silo's own service, so it stops first, while grains and storage still answer.
            .AddHostedService(services => services.GetRequiredService<Worker>());
        return silo.AddGrainService<WorkerService>();
    }
}
