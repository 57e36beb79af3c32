using System.Net.Sockets;
using Orleans.Storage;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains;

/// <summary>Tells the errors that are worth waiting out from those that would only repeat themselves.</summary>
internal static class Outage
{
    /// <summary>Whether the store, the network or a silo has failed. Libraries wrap such a cause in errors of their own.</summary>
    public static bool Explains(Exception error) => error switch
    {
        DamagedRecordException => false,
        StoreFailedException or InconsistentStateException => true,
        OrleansException or TimeoutException or IOException or SocketException or HttpRequestException => true,

        // A call meets these in a silo that is shutting down.
        OperationCanceledException or ObjectDisposedException => true,
        _ => error.InnerException is { } cause && Explains(cause),
    };
}
