using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Orleans.Storage;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Sweeps;
using OrleansThermostat.Silo;
using OrleansThermostat.Silo.Embedded;

namespace OrleansThermostat.Grains.Tests;

/// <summary>An embedded store in a temporary folder: through silos as commands open it, and directly, to inspect or damage it.</summary>
internal sealed class TestStore : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("thermostat-");
    private readonly ServiceProvider _services;

    public TestStore()
    {
        var services = new ServiceCollection();
        services.AddLogging().AddSerializer().AddSingleton<RecordStore>().AddFileStorage(Root, writable: true);
        _services = services.BuildServiceProvider();
    }

    public string Root => Path.Combine(_folder.FullName, "store");

    public ConcurrentQueue<string> Notices { get; } = new();

    public RecordStore Records => _services.GetRequiredService<RecordStore>();

    public IGrainStorage Storage => _services.GetRequiredService<IGrainStorage>();

    public string[] Files => [.. Directory.GetFiles(Root, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];

    public Task<SweepConnection> OpenAsync(StoreAccess access = StoreAccess.Compute, int threads = 2) =>
        SweepConnection.OpenAsync(new HostSettings { Data = Root, Threads = threads }, access, "test", Notices.Enqueue, default);

    /// <summary>Runs a study to its end in a silo of its own.</summary>
    public async Task CompleteAsync(Study study)
    {
        await using SweepConnection silo = await OpenAsync();
        await (await silo.StartAsync(study)).CompletionAsync();
    }

    public async Task<SweepId> IdAsync(Study study) => (await SweepRecord.In(Records, study.Name).ReadAsync())!.Plan.Id;

    public string FileOf(Study study) => Path.Combine(Root, "sweeps", StorageKey.Of(study.Name));

    public async Task<string> FileOfAsync(Study study, int point, int replica) =>
        Path.Combine(Root, (await IdAsync(study)).Folder, new RunId(study.Points()[point].Key, replica).ToString());

    public async Task<RecordStore.Slot<RunCheckpoint>> SlotAsync(Study study, int point, int replica) =>
        RunCheckpoint.In(Records, await IdAsync(study), new RunId(study.Points()[point].Key, replica));

    public async Task<RunCheckpoint?> CheckpointAsync(Study study, int point, int replica) =>
        await (await SlotAsync(study, point, replica)).ReadAsync();

    public void Dispose()
    {
        _services.Dispose();
        _folder.Delete(recursive: true);
    }
}
