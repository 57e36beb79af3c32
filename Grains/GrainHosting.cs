using Microsoft.Extensions.DependencyInjection;
using OrleansThermostat.Grains.Compute;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Sweeps;

namespace OrleansThermostat.Grains;

internal static class GrainHosting
{
    /// <summary>
    /// Adds what the grains depend on, apart from the grain storage with its <see cref="IFolderEraser"/> and <see cref="IFolderLister"/>.
    /// </summary>
    public static ISiloBuilder AddThermostatGrains(this ISiloBuilder silo, GrainOptions options)
    {
        silo.Services
            .AddSingleton(options)
            .AddSingleton<RecordStore>()
            .AddSingleton<Telemetry>()
            .AddSingleton(_ => new ComputeThreads(options.Threads))
            .AddSingleton<SiloWorker>()
            .AddSingleton<SiloDirectory>()
            .AddSingleton<StoreProbe>()
            .AddSingleton<RunFolders>()
            // Each activation of a grain is a scope.
            .AddScoped<GrainRelocation>()
            .AddScoped<SweepJournal>()
            .AddScoped<SweepReminder>()
            .AddScoped<RunDispatcher>()
            .AddScoped<CheckpointAudit>()
            .AddScoped<PointCalls>()
            .AddScoped<PointConclusions>()
            .AddScoped<SweepCommands>()
            .AddScoped<SweepEraser>()
            .AddScoped<SweepOutlook>()
            .AddScoped<SweepQueries>()
            .AddScoped<SweepUpkeep>()
            // Registered after the silo's own service, so it stops first, while grains and storage still answer.
            .AddHostedService(services => services.GetRequiredService<SiloWorker>());
        return silo.AddGrainService<WorkerService>();
    }
}
