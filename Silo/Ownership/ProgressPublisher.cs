using Microsoft.Extensions.Hosting;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo.Embedded;

namespace OrleansThermostat.Silo.Ownership;

/// <summary>Keeps the <see cref="ProgressFile"/> of the store that this silo writes.</summary>
internal sealed class ProgressPublisher(StoreFolder folder, StoreWriter writer, IGrainFactory grains)
    : BackgroundService, IIncomingGrainCallFilter
{
    private const int MostPoints = 1000;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, SweepStatus?> _sweeps = [];

    /// <summary>Enters a sweep before its record says that it runs, so that it never looks interrupted.</summary>
    public Task Invoke(IIncomingGrainCallContext context) =>
        context.Grain is ISweepGrain && context.MethodName is nameof(ISweepGrain.StartAsync) or nameof(ISweepGrain.ResumeAsync)
            or nameof(ISweepGrain.ExtendAsync) or nameof(ISweepGrain.ReviseAsync)
            ? EnterAsync(context)
            : context.Invoke();

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        writer.TryChange(() => File.Delete(folder.ProgressFile));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Period);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            foreach (string sweep in Sweeps())
            {
                Task<SweepStatus?> status = grains.GetGrain<ISweepGrain>(sweep).GetStatusPageAsync(0, MostPoints).WaitAsync(stoppingToken);
                await ((Task)status).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                Publish(sweep, status.IsCompletedSuccessfully ? status.Result : null);
            }
        }
    }

    private async Task EnterAsync(IIncomingGrainCallContext context)
    {
        await Task.Run(() => Publish(context.TargetId.Key.ToString(), status: null));
        await context.Invoke();
    }

    private string[] Sweeps()
    {
        lock (_sweeps)
        {
            return [.. _sweeps.Keys];
        }
    }

    private void Publish(string sweep, SweepStatus? status)
    {
        lock (_sweeps)
        {
            _sweeps[sweep] = status;
            writer.TryChange(() => ProgressFile.Write(folder, _sweeps));
        }
    }
}
