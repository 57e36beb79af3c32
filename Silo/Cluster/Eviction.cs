namespace OrleansThermostat.Silo.Cluster;

/// <summary>Ends a node that the cluster has declared dead with a plain message, where Orleans would dump its core.</summary>
/// <remarks>It ends at once, without checkpoints: its runs belong to other silos by now.</remarks>
internal sealed class Eviction : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        Console.Error.WriteLine(
            "This silo is no longer a member of the cluster, most likely because it did not answer for a while and was declared dead. "
            + $"Other silos take over its runs. Start it again. ({(context ?? exception?.Message)?.Split('\n')[0]})");
        Environment.Exit(1);
    }
}
