using Microsoft.Extensions.Hosting;
using Orleans.Runtime.Services;
using Orleans.Storage;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Silo.Sharing;

/// <summary>A joiner's way to the primary, which is also its grain storage: a joiner never touches a record's file.</summary>
internal sealed class PrimaryClient(IServiceProvider services, SiloAddress own, SiloAddress primary)
    : GrainServiceClient<IPrimaryService>(services), IGrainStorage, IFolderEraser, IFolderLister, IHostedService
{
    private IPrimaryService Service => GetGrainService(primary);

    private static NotSupportedException OnlyThePrimary => new("Coordinators, points and the catalogue run on the primary.");

    public Task<bool> IsEndingAsync() => Service.IsEndingAsync();

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task StopAsync(CancellationToken cancellationToken) =>
        await Service.LeaveAsync(own).WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        // A damaged record throws, and may then be overwritten like one that does not exist.
        (grainState.ETag, grainState.RecordExists) = (null, false);
        (Envelope? record, grainState.ETag) = await Service.ReadAsync(stateName, grainId);
        if (record is T state)
        {
            (grainState.State, grainState.RecordExists) = (state, true);
        }
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        grainState.ETag = await Service.WriteAsync(stateName, grainId, grainState.ETag, (Envelope)(object)grainState.State!);
        grainState.RecordExists = true;
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        await Service.ClearAsync(stateName, grainId, grainState.ETag);
        (grainState.ETag, grainState.RecordExists) = (null, false);
    }

    public Task EraseAsync(string folder) => throw OnlyThePrimary;

    public Task<Dictionary<string, bool>> KeysAsync(string folder) => throw OnlyThePrimary;

    public Task<string?[]> StampsAsync(string folder, string prefix, string[] keys) => throw OnlyThePrimary;

    public Task<string[]> SubfoldersAsync(string folder) => throw OnlyThePrimary;
}
