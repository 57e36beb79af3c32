using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Grains.Interfaces.Sweeps;

/// <summary>The coordinator of one sweep, keyed by the sweep's name.</summary>
/// <remarks>Every call may be repeated safely. One that the sweep's state forbids throws <see cref="SweepRefusedException"/>.</remarks>
[Alias("ISweepGrain")]
public interface ISweepGrain : IGrainWithStringKey
{
    /// <summary>For calls whose time grows with the sweep. A caller notices a lost one by asking, not by waiting.</summary>
    private const string Unhurried = "12:00:00";

    /// <summary>Stores the study and starts its runs, unless the sweep exists. Returns the stored study either way.</summary>
    [Alias("Start"), ResponseTimeout(Unhurried)]
    Task<Study> StartAsync(Study study);

    /// <summary>Null when there is no such sweep. That of a stopped sweep is checked against the store.</summary>
    [Alias("GetStatus"), ResponseTimeout(Unhurried)]
    Task<SweepStatus?> GetStatusAsync();

    /// <summary>The same with a page of its points, and with only their active runs, so that it stays small for any sweep.</summary>
    /// <remarks>
    /// The points with a failed run come first, then those that compute, then those that wait, and last the finished ones. Within each
    /// kind they are in the order of the study.
    /// </remarks>
    [Alias("GetStatusPage"), ResponseTimeout(Unhurried)]
    Task<SweepStatus?> GetStatusPageAsync(int skip, int take) => throw new NotSupportedException();

    /// <summary>A page of the runs, ordered by point and then by replica.</summary>
    [Alias("GetRuns"), ResponseTimeout(Unhurried)]
    Task<RunStatus[]> GetRunsAsync(int skip, int take);

    /// <summary>Reduces one point from what its runs have stored so far.</summary>
    [Alias("Reduce"), ResponseTimeout(Unhurried)]
    Task<PointResult> ReduceAsync(SweepPoint point);

    /// <summary>Returns when the running runs have checkpointed and stopped.</summary>
    [Alias("Pause"), ResponseTimeout(Unhurried)]
    Task PauseAsync();

    /// <summary>Continues a paused or interrupted sweep, with a new checkpoint interval if one is given.</summary>
    [Alias("Resume"), ResponseTimeout(Unhurried)]
    Task ResumeAsync(bool retryFailed, double? checkpointSeconds = null);

    /// <summary>Continues with the stored study grown to these cycles, samples, replicas and temperatures. None may shrink.</summary>
    [Alias("Extend"), ResponseTimeout(Unhurried)]
    Task ExtendAsync(Study grown);

    /// <summary>
    /// Continues with this study's swept values, with its size where that is greater, and with its targets where they are tighter. A point
    /// that the sweep has had keeps its work, also while the study leaves it out. The units and all other keys stay as they are stored.
    /// </summary>
    [Alias("Revise"), ResponseTimeout(Unhurried)]
    Task ReviseAsync(Study edited) => throw new NotSupportedException();

    /// <summary>Stops for good and keeps the results.</summary>
    [Alias("Cancel"), ResponseTimeout(Unhurried)]
    Task CancelAsync();

    /// <summary>Stops, and removes all that is stored of the sweep.</summary>
    [Alias("Delete"), ResponseTimeout(Unhurried)]
    Task DeleteAsync();
}

/// <summary>The names of a store's sweeps. There is one catalogue, with key 0.</summary>
[Alias("ISweepCatalogueGrain")]
public interface ISweepCatalogueGrain : IGrainWithIntegerKey
{
    [Alias("List")]
    Task<string[]> ListAsync();
}

/// <summary>A request that the user must change. The message names the cause and the remedy.</summary>
[GenerateSerializer, Alias("SweepRefusedException")]
public sealed class SweepRefusedException(string message) : Exception(message);
