namespace OrleansThermostat.Silo.Cluster;

/// <summary>How often the silos of a cluster of this size use Azure's tables. Up to 100 silos, the periods are the shortest.</summary>
/// <remarks>
/// Each silo reads every silo's row, and all rows lie in one partition, for which Azure's target is 2,000 entities a second. These periods
/// keep to about half of that. Deaths and joins do not wait for them: probes find them, and gossip spreads them.
/// </remarks>
internal readonly record struct ClusterPeriods(int Silos)
{
    private const double EntitiesPerSecond = 1000;

    public TimeSpan MembershipRefresh => TimeSpan.FromSeconds(Math.Max(10, (double)Silos * Silos / EntitiesPerSecond));

    /// <summary>Orleans takes a row for stale after three of these, and sees the rows only at each refresh.</summary>
    public TimeSpan Heartbeat => MembershipRefresh / 2;

    public TimeSpan ReminderRefresh => TimeSpan.FromSeconds(Math.Max(30, 0.3 * Silos));
}
