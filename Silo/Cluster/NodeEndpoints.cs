using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Orleans.Configuration;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo.Cluster;

/// <summary>Where a node listens, and where it tells the others to find it.</summary>
internal sealed record NodeEndpoints(IPAddress Listen, IPAddress Advertised, int SiloPort, int GatewayPort)
{
    /// <summary>The node's name in statuses.</summary>
    public string Name => $"{Environment.MachineName}:{SiloPort}";

    public IPEndPoint SiloEndpoint => new(Advertised, SiloPort);

    public static NodeEndpoints Choose(HostSettings settings, PortClaims claims)
    {
        IPAddress listen = Checked(IPAddress.Parse(settings.Listen));
        int siloPort = Port("--silo-port", settings.SiloPort, EndpointOptions.DEFAULT_SILO_PORT, settings.GatewayPort ?? 0);
        int gatewayPort = Port("--gateway-port", settings.GatewayPort, EndpointOptions.DEFAULT_GATEWAY_PORT, siloPort);
        IPAddress advertised = AddressFor(settings, listen)
            ?? throw new InvalidSettingsException("This machine has no network address to advertise. Give one with --advertise.");
        return new NodeEndpoints(listen, advertised, siloPort, gatewayPort);

        int Port(string flag, int? asked, int usual, int other) =>
            asked is null && usual != other && claims.TryClaim(listen, usual) ? usual : Claim(claims, listen, flag, asked ?? 0, other);
    }

    /// <summary>Without a gateway, on any free port, and on <paramref name="usual"/> unless the settings give an address.</summary>
    public static NodeEndpoints ForSharing(HostSettings settings, IPAddress usual, PortClaims claims)
    {
        IPAddress listen = Checked(
            settings.GivenListen is { } given ? IPAddress.Parse(given)
            : settings.Advertise is null ? usual
            : IPAddress.Parse(settings.Advertise).AddressFamily == AddressFamily.InterNetworkV6 ? IPAddress.IPv6Any
            : IPAddress.Any);
        IPAddress loopback = listen.AddressFamily == AddressFamily.InterNetworkV6 ? IPAddress.IPv6Loopback : IPAddress.Loopback;
        int port = Claim(claims, listen, "--silo-port", settings.SiloPort ?? 0, other: 0);
        return new NodeEndpoints(listen, AddressFor(settings, listen) ?? loopback, port, GatewayPort: 0);
    }

    public void Configure(EndpointOptions endpoints)
    {
        (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort) = (Advertised, SiloPort, GatewayPort);
        endpoints.SiloListeningEndpoint = new IPEndPoint(Listen, SiloPort);
        endpoints.GatewayListeningEndpoint = GatewayPort == 0 ? null : new IPEndPoint(Listen, GatewayPort);
    }

    /// <summary>An address that this machine lacks is not to be reported as a port in use.</summary>
    private static IPAddress Checked(IPAddress listen)
    {
        _ = Ports.Free(listen);
        return listen;
    }

    private static int Claim(PortClaims claims, IPAddress listen, string flag, int port, int other) =>
        port == 0 ? claims.ClaimAny(listen, other)
        : claims.TryClaim(listen, port) ? port
        : throw new InvalidSettingsException($"Port {port} is in use. Give {flag} another.");

    private static IPAddress? AddressFor(HostSettings settings, IPAddress listen) =>
        settings.Advertise is { } given ? IPAddress.Parse(given)
        : listen.Equals(IPAddress.Any) || listen.Equals(IPAddress.IPv6Any) ? OwnAddress(listen)
        : listen;

    /// <summary>The address of the first interface that is up, those with a gateway first.</summary>
    private static IPAddress? OwnAddress(IPAddress listen) =>
        NetworkInterface.GetAllNetworkInterfaces()
            .Where(network => network.OperationalStatus == OperationalStatus.Up)
            .Select(network => network.GetIPProperties())
            .OrderByDescending(network => network.GatewayAddresses.Count > 0)
            .SelectMany(network => network.UnicastAddresses.Select(unicast => unicast.Address))
            .FirstOrDefault(address =>
                address.AddressFamily == listen.AddressFamily && !IPAddress.IsLoopback(address) && !address.IsIPv6LinkLocal);
}
