using OrleansThermostat.Grains.Interfaces.Sweeps;

namespace OrleansThermostat.Silo.Connections;

/// <summary>A way to the sweeps of one store or cluster.</summary>
internal interface IRoute : IAsyncDisposable
{
    /// <summary>How long calls may fail before the command gives up.</summary>
    TimeSpan Patience { get; }

    /// <summary>Whether this process has computed something that its store did not take.</summary>
    bool HasUnsavedWork => false;

    /// <summary>The link for the next call, which need not be the last one's.</summary>
    /// <param name="sweep">The one that the call concerns, if any.</param>
    /// <param name="cancellation">Gives up waiting for it.</param>
    Task<ILink> LinkAsync(string? sweep, CancellationToken cancellation);

    /// <summary>What to tell the user when the patience is used up.</summary>
    string Explain(string cause);
}

/// <summary>Makes single attempts at calls. One that is slow is waited for; one that is lost fails within seconds.</summary>
internal interface ILink
{
    /// <summary>False where the other side may be a release that has only whole statuses.</summary>
    Task<bool> HasStatusPagesAsync(CancellationToken cancellation);

    Task<string[]> ListAsync(CancellationToken cancellation);

    Task<T> CallAsync<T>(string name, Func<ISweepGrain, Task<T>> call, CancellationToken cancellation);
}
