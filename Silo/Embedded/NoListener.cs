using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace OrleansThermostat.Silo.Embedded;

/// <summary>Stands in for a silo's listening socket, which any user of the machine could connect to.</summary>
internal sealed class NoListener(EndPoint endpoint) : IConnectionListener
{
    public EndPoint EndPoint => endpoint;

    /// <summary>Orleans keys its transports with objects of its own, so they are found by their type.</summary>
    public static void ReplaceSockets(IServiceCollection services)
    {
        foreach (ServiceDescriptor sockets in services.Where(entry => entry.ServiceType == typeof(IConnectionListenerFactory)).ToArray())
        {
            services.Remove(sockets);
            services.AddKeyedSingleton<IConnectionListenerFactory>(sockets.ServiceKey, new Factory());
        }
    }

    /// <summary>Null says that no connection will come.</summary>
    public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) => default;

    public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => default;

    public ValueTask DisposeAsync() => default;

    private sealed class Factory : IConnectionListenerFactory
    {
        public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) =>
            new(new NoListener(endpoint));
    }
}
