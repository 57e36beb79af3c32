namespace OrleansThermostat.Silo;

/// <summary>What a command wants of an embedded store. On a cluster, all three are the same.</summary>
public enum StoreAccess
{
    /// <summary>Statuses and results. Creates nothing, and hinders nobody.</summary>
    Look = 0,

    /// <summary>Pausing, cancelling and deleting: through the process that computes in the store, if there is one.</summary>
    Manage = 1,

    /// <summary>Running sweeps: as the store's only writer, or as a guest in the silo of the same user's process that is.</summary>
    /// <remarks>When that process ends, a guest takes the store over. Its sweeps are then interrupted until it resumes them.</remarks>
    Compute = 2,
}
