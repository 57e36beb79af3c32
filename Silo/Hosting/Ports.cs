using System.Net;
using System.Net.Sockets;

namespace OrleansThermostat.Silo.Hosting;

/// <summary>Finds ports for a silo, which must know them before it listens.</summary>
internal static class Ports
{
    private const int MostAttempts = 5;

    public static bool IsFree(IPAddress address, int port) => TryBind(address, port) is not null;

    /// <summary>A port that is free now.</summary>
    public static int Free(IPAddress address) => TryBind(address, 0)
        ?? throw new InvalidSettingsException($"This machine has no address {address} to listen on. Change --listen.");

    /// <summary>Repeats a start that chooses its ports, if another process took one of them in between.</summary>
    public static async Task<T> RetryIfTakenAsync<T>(Func<Task<T>> start)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return await start();
            }
            catch (Exception error) when (
                attempt < MostAttempts && error.GetBaseException() is SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse })
            {
            }
        }
    }

    private static int? TryBind(IPAddress address, int port)
    {
        try
        {
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(address, port));
            return ((IPEndPoint)socket.LocalEndPoint!).Port;
        }
        catch (SocketException)
        {
            return null;
        }
    }
}
