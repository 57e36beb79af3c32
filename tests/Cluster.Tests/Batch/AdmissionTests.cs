using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using OrleansThermostat.Harness;
using OrleansThermostat.Silo;
using OrleansThermostat.Silo.Embedded;
using OrleansThermostat.Silo.Sharing;

namespace OrleansThermostat.Cluster.Tests.Batch;

/// <summary>Who gets into an embedded silo.</summary>
public sealed class AdmissionTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [SkippableFact, Trait("Stage", "2")]
    public async Task SharedSilo_GreetsOnlyTheHolderOfItsSecret()
    {
        var settings = new HostSettings { Data = _workspace.PathOf("store"), Share = true, Listen = "127.0.0.1", Threads = 1 };
        var folder = new StoreFolder(settings.Data);
        await using SweepConnection primary = await SweepConnection.OpenAsync(settings, StoreAccess.Compute, "test", _ => { }, default);
        Invitation invitation = Invitation.In(folder)!;

        Assert.True(await IsGreetedAsync(invitation.Endpoint(), invitation.Secret));
        Assert.False(await IsGreetedAsync(invitation.Endpoint(), Invitation.NewSecret()));
        Assert.False(await IsGreetedAsync(invitation.Endpoint(), secret: null));
        Assert.True(
            OperatingSystem.IsWindows() || File.GetUnixFileMode(folder.InvitationFile) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));

        // Another store's joiner, whose invitation leads here, and one of another version.
        var other = new StoreFolder(Directory.CreateDirectory(_workspace.PathOf("other")).FullName);
        var joiner = new Joiner(settings with { Data = other.Root, Share = false }, _ => { });
        (invitation with { Build = "0.1" }).WriteTo(other);
        Assert.Contains("version 0.1", (await Assert.ThrowsAsync<InvalidSettingsException>(() => joiner.RunAsync(default))).Message);
        Assert.Null(await PrimaryProbe.TryReachAsync(invitation with { Secret = Invitation.NewSecret() }, default));
    }

    [SkippableFact, Trait("Stage", "2")]
    public async Task UnsharedSilo_ListensOnNoPortAndIsNotJoined()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        ChildProcess run = _workspace.Start("run", "--cycles", "1e9", "--threads", "1");
        await run.WaitForTextAsync("paper: running");
        run.Send(Signal.Freeze);

        using var listener = new TcpListener(IPAddress.Loopback, port: 0);
        listener.Start();

        Assert.NotEmpty(Network.SocketsOf(Environment.ProcessId));
        Assert.Empty(Network.SocketsOf(run.Id));
        var joiner = new Joiner(new HostSettings { Data = _workspace.PathOf(".thermostat"), ConnectSeconds = 1 }, _ => { });
        Assert.Contains("with --share.", (await Assert.ThrowsAsync<HostFailedException>(() => joiner.RunAsync(default))).Message);
    }

    /// <summary>A silo sends its own name first on every connection that it admits.</summary>
    private static async Task<bool> IsGreetedAsync(IPEndPoint silo, string? secret)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(silo);
        await using var tls = new SslStream(client.GetStream());
        SslClientAuthenticationOptions options = secret is null ? new() { TargetHost = "any" } : Invitation.TlsFor(secret).ClientOptions();
        options.RemoteCertificateValidationCallback = (_, certificate, _, _) => certificate?.Subject == "CN=thermostat";
        try
        {
            await tls.AuthenticateAsClientAsync(options);
            return await tls.ReadAsync(new byte[1]).AsTask().WaitAsync(Wait.DefaultTimeout) > 0;
        }
        catch (Exception error) when (error is AuthenticationException or IOException)
        {
            return false;
        }
    }
}
