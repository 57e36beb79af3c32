namespace OrleansThermostat.Grains.Sweeps;

/// <summary>Lets a client tell a slow call to a coordinator, such as a large reduction, from one that was lost with its silo.</summary>
[Alias("ICallWitness")]
internal interface ICallsInProgress : IGrainWithStringKey
{
    /// <summary>The key of a call's <see cref="Guid"/> in its request context.</summary>
    const string CallKey = "thermostat.call";

    /// <summary>The key of the W3C id of the caller's span in the request context.</summary>
    const string TraceKey = "thermostat.trace";

    [Alias("IsServing")]
    Task<bool> IsServingAsync(Guid call);
}
