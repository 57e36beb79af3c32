using System.Diagnostics;
using Azure;
using OrleansThermostat.Grains;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Silo.Connections;

namespace OrleansThermostat.Silo;

/// <summary>A command's way to the sweeps, in an embedded store or on a cluster.</summary>
/// <remarks>
/// Calls are repeated through the loss of a silo. They throw <see cref="SweepRefusedException"/> and <see cref="InvalidSettingsException"/>
/// for what the user must change, and <see cref="HostFailedException"/> when the cluster or the store has failed.
/// </remarks>
public sealed class SweepConnection : IAsyncDisposable
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(5);

    private readonly IRoute _route;
    private readonly Action<string> _notify;

    private SweepConnection(IRoute route, Action<string> notify) => (_route, _notify) = (route, notify);

    /// <inheritdoc cref="IRoute.HasUnsavedWork"/>
    internal bool HasUnsavedWork => _route.HasUnsavedWork;

    /// <param name="settings">Which store or cluster.</param>
    /// <param name="access">What the command will do.</param>
    /// <param name="command">Names the root span of the command's trace.</param>
    /// <param name="notify">Takes warnings for the user, on any thread.</param>
    /// <param name="cancellation">Gives up the opening.</param>
    public static async Task<SweepConnection> OpenAsync(
        HostSettings settings, StoreAccess access, string command, Action<string> notify, CancellationToken cancellation)
    {
        settings.Validate();
        IRoute route = settings.Cluster is null
            ? new EmbeddedRoute(settings, access, command, notify)
            : await ClusterRoute.OpenAsync(settings, command, notify, cancellation);
        var connection = new SweepConnection(route, notify);
        try
        {
            await connection.RetryAsync(sweep: null, Task.FromResult, cancellation);
            return connection;
        }
        catch
        {
            await route.DisposeAsync();
            throw;
        }
    }

    /// <summary>The sweeps' names. One whose start or deletion was cut short may have no status.</summary>
    public Task<string[]> ListAsync(CancellationToken cancellation) =>
        RetryAsync(sweep: null, link => link.ListAsync(cancellation), cancellation);

    /// <summary>Calls a sweep's coordinator, which may take as long as it needs while it confirms that it is working on the call.</summary>
    public Task<T> CallAsync<T>(string name, Func<ISweepGrain, Task<T>> call, CancellationToken cancellation) =>
        string.IsNullOrWhiteSpace(name)
            ? Task.FromException<T>(new SweepRefusedException("The sweep's name is empty. Give it one."))
            : RetryAsync(name, link => link.CallAsync(name, call, cancellation), cancellation);

    /// <inheritdoc cref="CallAsync{T}"/>
    public Task CallAsync(string name, Func<ISweepGrain, Task> call, CancellationToken cancellation) => CallAsync(name, async sweep =>
    {
        await call(sweep);
        return true;
    }, cancellation);

    /// <summary>A status with its most urgent points. An earlier release gives all of them, in the order of the study.</summary>
    internal async Task<SweepStatus?> StatusAsync(string name, int points, CancellationToken cancellation)
    {
        if (await RetryAsync(sweep: null, link => link.HasStatusPagesAsync(cancellation), cancellation))
        {
            return await CallAsync(name, sweep => sweep.GetStatusPageAsync(skip: 0, points), cancellation);
        }

        return (await CallAsync(name, sweep => sweep.GetStatusAsync(), cancellation))?.Numbered();
    }

    /// <summary>Checkpoints and stops the embedded sweeps that only this connection wants. A cluster goes on.</summary>
    public ValueTask DisposeAsync() => _route.DisposeAsync();

    /// <summary>Null for an outage. Azure's own error comes from the table of reminders, which the record store does not cover.</summary>
    internal static string? WhyNotToRepeat(Exception error) => error switch
    {
        DamagedRecordException => error.Message,
        _ when Outage.Explains(error) || error.GetBaseException() is RequestFailedException => null,
        OutOfMemoryException => $"{ErrorText.OutOfMemory} The checkpoints are kept.",
        _ => $"The command stopped on {ErrorText.Unexpected(error)} The checkpoints are kept.",
    };

    private async Task<T> RetryAsync<T>(string? sweep, Func<ILink, Task<T>> attempt, CancellationToken cancellation)
    {
        Stopwatch? failing = null;
        bool told = false;
        while (true)
        {
            try
            {
                return await attempt(await _route.LinkAsync(sweep, cancellation));
            }
            catch (Exception error) when (error is not (SweepRefusedException or InvalidSettingsException or HostFailedException))
            {
                cancellation.ThrowIfCancellationRequested();
                if (WhyNotToRepeat(error) is { } reason)
                {
                    throw new HostFailedException(reason);
                }

                failing ??= Stopwatch.StartNew();
                if (failing.Elapsed > _route.Patience)
                {
                    throw new HostFailedException(
                        error is StoreFailedException ? error.Message : _route.Explain(ErrorText.RootCause(error)));
                }

                if (!told && failing.Elapsed > QuietTime)
                {
                    told = true;
                    _notify(error is StoreFailedException ? $"{error.Message} Trying again." : "No silo answers at present. Trying again.");
                }
            }

            await Task.Delay(RetryDelay, cancellation);
        }
    }
}
