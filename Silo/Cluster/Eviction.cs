using System.Net;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo.Cluster;

/// <summary>Ends a node that the cluster has declared dead with a plain message, where Orleans would dump its core.</summary>
/// <remarks>It ends at once, without checkpoints: its runs belong to other silos by now.</remarks>
internal sealed class Eviction(NodeEndpoints endpoints) : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        // Two machines that start at the same moment both pass the check.
        string loopback = IPAddress.IsLoopback(endpoints.Advertised)
            ? $"\nIf the cluster has a silo on another machine, that cannot reach {endpoints.SiloEndpoint}. {LoopbackCheck.Remedy}"
            : "";
        Logs.TryWriteError(
            "This silo is no longer a member of the cluster, most likely because it did not answer for a while and was declared dead. "
            + $"Other silos take over its runs. Start it again. ({(context ?? exception?.Message)?.Split('\n')[0]}){loopback}");
        Environment.Exit(1);
    }
}
