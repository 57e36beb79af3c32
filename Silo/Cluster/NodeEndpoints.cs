using System.Net;
using System.Net.NetworkInformation;
using Orleans.Configuration;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo.Cluster;

/// <summary>Where a node listens, and where it tells the others to find it.</summary>
internal sealed record NodeEndpoints(IPAddress Listen, IPAddress Advertised, int SiloPort, int GatewayPort)
{
    /// <summary>The node's name in statuses.</summary>
    public string Name => $"{Environment.MachineName}:{SiloPort}";

    public static NodeEndpoints Choose(HostSettings settings, PortClaims claims)
    {
        var listen = IPAddress.Parse(settings.Listen);

        // An address that this machine lacks is not to be reported as a port in use.
        _ = Ports.Free(listen);
        int siloPort = Port("--silo-port", settings.SiloPort, EndpointOptions.DEFAULT_SILO_PORT, settings.GatewayPort ?? 0);
        int gatewayPort = Port("--gateway-port", settings.GatewayPort, EndpointOptions.DEFAULT_GATEWAY_PORT, siloPort);
        bool everywhere = listen.Equals(IPAddress.Any) || listen.Equals(IPAddress.IPv6Any);
        IPAddress advertised = settings.Advertise is { } given ? IPAddress.Parse(given) : everywhere ? OwnAddress(listen) : listen;
        return new NodeEndpoints(listen, advertised, siloPort, gatewayPort);

        int Port(string flag, int? asked, int usual, int other) => asked switch
        {
            null when usual != other && claims.TryClaim(listen, usual) => usual,
            null or 0 => claims.ClaimAny(listen, other),
            int port when claims.TryClaim(listen, port) => port,
            _ => throw new InvalidSettingsException($"Port {asked} is in use. Give {flag} another."),
        };
    }

    public void Configure(EndpointOptions endpoints)
    {
        (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort) = (Advertised, SiloPort, GatewayPort);
        endpoints.SiloListeningEndpoint = new IPEndPoint(Listen, SiloPort);
        endpoints.GatewayListeningEndpoint = new IPEndPoint(Listen, GatewayPort);
    }

    /// <summary>The address of the first interface that is up, those with a gateway first.</summary>
    private static IPAddress OwnAddress(IPAddress listen) =>
        NetworkInterface.GetAllNetworkInterfaces()
            .Where(network => network.OperationalStatus == OperationalStatus.Up)
            .Select(network => network.GetIPProperties())
            .OrderByDescending(network => network.GatewayAddresses.Count > 0)
            .SelectMany(network => network.UnicastAddresses.Select(unicast => unicast.Address))
            .FirstOrDefault(address =>
                address.AddressFamily == listen.AddressFamily && !IPAddress.IsLoopback(address) && !address.IsIPv6LinkLocal)
        ?? throw new InvalidSettingsException("This machine has no network address to advertise. Give one with --advertise.");
}
