using System.Net;
using System.Net.Sockets;
using OrleansThermostat.Cluster.Tests.Rig;

namespace OrleansThermostat.Cluster.Tests.Faults;

/// <summary>Passes connections from one loopback port to another, until it is cut.</summary>
internal sealed class LoopbackProxy(int target) : IDisposable
{
    private static readonly byte[] ServerBusy =
        "HTTP/1.1 503 The server is busy.\r\nx-ms-error-code: ServerBusy\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"u8.ToArray();

    private CancellationTokenSource? _open;

    public int Port { get; } = Azurite.FreePort();

    /// <summary>While it is set, requests get the answer of a storage account that is beyond its limits.</summary>
    public bool IsBusy { get; set; }

    public void Open()
    {
        _open = new CancellationTokenSource();
        _ = AcceptAsync(_open.Token);
    }

    /// <summary>Closes the port and every connection through it.</summary>
    public void Cut()
    {
        _open?.Cancel();
        _open?.Dispose();
        _open = null;
    }

    public void Dispose() => Cut();

    private async Task AcceptAsync(CancellationToken cut)
    {
        using var listener = new TcpListener(IPAddress.Loopback, Port);
        listener.Start();
        while (true)
        {
            _ = PassOnAsync(await listener.AcceptTcpClientAsync(cut), cut);
        }
    }

    private async Task PassOnAsync(TcpClient accepted, CancellationToken cut)
    {
        using TcpClient near = accepted, far = new();
        await far.ConnectAsync(IPAddress.Loopback, target, cut);
        await Task.WhenAny(SendAsync(near.GetStream(), far.GetStream(), cut), far.GetStream().CopyToAsync(near.GetStream(), cut));
    }

    private async Task SendAsync(NetworkStream near, NetworkStream far, CancellationToken cut)
    {
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = await near.ReadAsync(buffer, cut)) > 0;)
        {
            if (IsBusy)
            {
                await near.WriteAsync(ServerBusy, cut);
                await near.CopyToAsync(Stream.Null, cut);
                return;
            }

            await far.WriteAsync(buffer.AsMemory(0, count), cut);
        }
    }
}
