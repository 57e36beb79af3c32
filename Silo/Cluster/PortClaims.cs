using System.Net;
using System.Net.Sockets;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo.Cluster;

/// <summary>Keeps a node's TCP ports from the other nodes of its machine, by holding the UDP ports of the same numbers.</summary>
/// <remarks>
/// Orleans listens with address reuse, so two nodes that start together would share a port that both found free, and with it one
/// identity. A UDP port has one holder, and is released when that process dies.
/// </remarks>
internal sealed class PortClaims : IDisposable
{
    private readonly Dictionary<int, Socket> _held = [];

    /// <summary>Whether the port is free and now this node's.</summary>
    public bool TryClaim(IPAddress address, int port) => Ports.IsFree(address, port) && (_held.ContainsKey(port) || TryHold(address, port));

    /// <summary>Claims any free port but <paramref name="other"/>.</summary>
    public int ClaimAny(IPAddress address, int other)
    {
        int port = Ports.Free(address);
        return port != other && TryClaim(address, port) ? port : ClaimAny(address, other);
    }

    public void Dispose()
    {
        foreach (Socket socket in _held.Values)
        {
            socket.Dispose();
        }
    }

    private bool TryHold(IPAddress address, int port)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            socket.Bind(new IPEndPoint(address, port));
            _held.Add(port, socket);
            return true;
        }
        catch (SocketException error)
        {
            socket.Dispose();

            // A machine that forbids UDP has no claims, and must still run a node.
            return error.SocketErrorCode != SocketError.AddressAlreadyInUse;
        }
    }
}
