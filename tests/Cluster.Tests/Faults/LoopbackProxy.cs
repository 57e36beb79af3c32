using System.Net;
using System.Net.Sockets;
using OrleansThermostat.Cluster.Tests.Rig;

namespace OrleansThermostat.Cluster.Tests.Faults;

/// <summary>Passes connections from one loopback port to another, until it is cut.</summary>
internal sealed class LoopbackProxy(int target) : IDisposable
{
    private CancellationTokenSource? _open;

    public int Port { get; } = Azurite.FreePort();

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
        await Task.WhenAny(near.GetStream().CopyToAsync(far.GetStream(), cut), far.GetStream().CopyToAsync(near.GetStream(), cut));
    }
}
