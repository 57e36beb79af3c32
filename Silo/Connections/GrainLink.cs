using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrleansThermostat.Grains;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Sweeps;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo.Connections;

/// <summary>Calls grains through a started host. It holds the command's root span, which must end before the host's exporter.</summary>
internal sealed class GrainLink(IHost host, string command) : ILink, IAsyncDisposable
{
    /// <summary>A call that takes longer is checked on.</summary>
    private static readonly TimeSpan CheckPeriod = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan AnswerDeadline = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan StopTime = TimeSpan.FromSeconds(25);

    private readonly Activity? _span = Telemetry.Source.StartActivity($"thermostat {command}", ActivityKind.Client);
    private readonly IGrainFactory _grains = host.Services.GetRequiredService<IGrainFactory>();

    public Task<bool> HasStatusPagesAsync(CancellationToken cancellation) =>
        Task.FromResult(ReleaseGuard.FormatOf(host.Services.GetRequiredService<IClusterManifestProvider>().Current) > ReleaseGuard.Unsaid);

    public Task<string[]> ListAsync(CancellationToken cancellation) =>
        _grains.GetGrain<ISweepCatalogueGrain>(0).ListAsync().WaitAsync(2 * AnswerDeadline, cancellation);

    public async Task<T> CallAsync<T>(string name, Func<ISweepGrain, Task<T>> call, CancellationToken cancellation)
    {
        var id = Guid.NewGuid();
        RequestContext.Set(ICallsInProgress.CallKey, id);
        RequestContext.Set(ReleaseGuard.FormatKey, RecordStore.Format);
        RequestContext.Set(ICallsInProgress.TraceKey, _span?.Id ?? "");
        Task<T> answer = call(_grains.GetGrain<ISweepGrain>(name));
        answer.Ignore();
        RequestContext.Clear();
        while (!await answer.EndsWithinAsync(CheckPeriod, cancellation))
        {
            Task<bool> serving = _grains.GetGrain<ICallsInProgress>(name).IsServingAsync(id).WaitAsync(AnswerDeadline, cancellation);
            if (await Task.WhenAny(answer, serving) == serving && !await serving)
            {
                // Either the call is lost, or its answer is on the way.
                return await answer.WaitAsync(AnswerDeadline, cancellation);
            }
        }

        return await answer;
    }

    /// <inheritdoc cref="IEmbeddedSweep.InterruptAsync"/>
    public Task InterruptAsync(string name) => _grains.GetGrain<IEmbeddedSweep>(name).InterruptAsync();

    public async ValueTask DisposeAsync()
    {
        _span?.Dispose();
        await HostRecipe.StopAsync(host, StopTime);
    }
}
