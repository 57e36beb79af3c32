namespace OrleansThermostat.Grains.Sweeps;

/// <summary>The coordinator as an embedded silo sees it, where a sweep runs only as long as a command wants it.</summary>
[Alias("IEmbeddedSweep")]
internal interface IEmbeddedSweep : IGrainWithStringKey
{
    /// <summary>Leaves the sweep as the end of this process would, and returns when its runs have checkpointed.</summary>
    [Alias("Interrupt"), ResponseTimeout("12:00:00")]
    Task InterruptAsync();
}
