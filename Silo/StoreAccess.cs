namespace OrleansThermostat.Silo;

/// <summary>What a command wants of an embedded store. On a cluster, all three are the same.</summary>
public enum StoreAccess
{
    /// <summary>Statuses and results. Creates nothing, and hinders nobody.</summary>
    Look = 0,

    /// <summary>Pausing, cancelling and deleting: through the process that computes in the store, if there is one.</summary>
    Manage = 1,

    /// <summary>Running sweeps, as the store's only writer.</summary>
    Compute = 2,
}
