using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;

namespace OrleansThermostat.Silo.Sharing;

/// <summary>Tells whether an invitation's primary is there. That of a killed job is not, and its port may be another program's.</summary>
internal static class PrimaryProbe
{
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(10);

    /// <summary>This machine's address on the way to the primary; null unless that answers and proves that it has the secret.</summary>
    public static async Task<IPAddress?> TryReachAsync(Invitation invitation, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Deadline);
        try
        {
            IPEndPoint primary = invitation.Endpoint();
            using var client = new TcpClient(primary.AddressFamily);
            await client.ConnectAsync(primary, deadline.Token);
            await using var tls = new SslStream(client.GetStream());
            await tls.AuthenticateAsClientAsync(Invitation.TlsFor(invitation.Secret!).ClientOptions(), deadline.Token);
            return ((IPEndPoint)client.Client.LocalEndPoint!).Address;
        }
        catch (Exception error) when (error is SocketException or IOException or AuthenticationException or OperationCanceledException
            or CryptographicException or FormatException)
        {
            cancellation.ThrowIfCancellationRequested();
            return null;
        }
    }
}
