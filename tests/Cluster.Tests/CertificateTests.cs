using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Harness;
using OrleansThermostat.Silo;
using OrleansThermostat.Silo.Cluster;

namespace OrleansThermostat.Cluster.Tests;

/// <summary>Whether a silo admits a client, for each way of giving the two their certificates and authorities.</summary>
public sealed class CertificateTests : IDisposable
{
    private static readonly X509Certificate2 Root = Issue("root", issuer: null, isAuthority: true);
    private static readonly X509Certificate2 Intermediate = Issue("intermediate", Root, isAuthority: true);
    private static readonly X509Certificate2 Node = Issue("node", Intermediate);

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact, Trait("Stage", "2")]
    public Task NoAuthority_AdmitsTheSameCertificateOnly() => AssertAsync(
        Settings(authority: null, Node), admitted: [Settings(null, Node)], refused: [Settings(Intermediate, Issue("node", Intermediate))]);

    [Fact]
    public Task IntermediateAuthority_AdmitsWhatItHasSignedOnly() => AssertAsync(
        Settings(Intermediate, Node),
        admitted: [Settings(Intermediate, Issue("client", Intermediate))],
        refused:
        [
            Settings(Intermediate, Issue("sibling", Root)),
            Settings(Intermediate, Issue("forged", Issue("intermediate", Root, isAuthority: true)), Intermediate),
            Settings(Intermediate, Issue("signed by a node", Node), Node),
        ]);

    [Fact]
    public Task RootAuthority_AdmitsThoseWhoBringTheIntermediate() => AssertAsync(
        Settings(Root, Node, Intermediate),
        admitted: [Settings(Root, Issue("client", Intermediate), Intermediate)],
        refused: [Settings(Root, Issue("stranger", issuer: null))]);

    [Fact]
    public void Certificate_ThatItsOwnAuthorityWouldRefuse_IsWarnedOf()
    {
        Assert.Contains("does not vouch", MutualTls.From(Settings(Root, Node))!.Warning);
        Assert.Null(MutualTls.From(Settings(null, Node))!.Warning);
    }

    private static async Task AssertAsync(HostSettings node, HostSettings[] admitted, HostSettings[] refused)
    {
        int gateway = Azurite.FreePort();
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new());
        builder.UseOrleans(silo => silo.UseLocalhostClustering(Azurite.FreePort(), gateway).UseTls(MutualTls.From(node)!.Configure)
            .Configure<SiloMessagingOptions>(messaging => messaging.WaitForMessageToBeQueuedForOutboundTime = TimeSpan.Zero));
        using IHost host = builder.Build();
        await host.StartAsync();

        bool[] verdicts = await Task.WhenAll(admitted.Concat(refused).Select(client => ConnectsAsync(client, gateway)));

        await host.StopAsync();
        Assert.Equal([.. admitted.Select(_ => true), .. refused.Select(_ => false)], verdicts);
    }

    private static async Task<bool> ConnectsAsync(HostSettings settings, int gateway)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new());
        builder.UseOrleansClient(client => client.UseLocalhostClustering(gateway).UseTls(MutualTls.From(settings)!.Configure)
            .UseConnectionRetryFilter((_, _) => Task.FromResult(false)));
        using IHost host = builder.Build();
        Task starting = host.StartAsync();
        await starting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await host.StopAsync();
        return starting.IsCompletedSuccessfully;
    }

    private static X509Certificate2 Issue(string name, X509Certificate2? issuer, bool isAuthority = false)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, critical: true));
        using X509Certificate2 signed = request.Create(
            issuer?.SubjectName ?? request.SubjectName, X509SignatureGenerator.CreateForECDsa(issuer?.GetECDsaPrivateKey() ?? key),
            DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1), RandomNumberGenerator.GetBytes(8));
        return signed.CopyWithPrivateKey(key);
    }

    private HostSettings Settings(X509Certificate2? authority, X509Certificate2 own, params X509Certificate2[] intermediates)
    {
        string file = _workspace.PathOf(Path.GetRandomFileName());
        X509Certificate2Collection bundle = [own, .. intermediates.Select(link => X509CertificateLoader.LoadCertificate(link.RawData))];
        File.WriteAllBytes(file, bundle.Export(X509ContentType.Pkcs12)!);
        return new HostSettings
        {
            TlsCertificate = file,
            TlsAuthority = authority is null ? null : _workspace.Write(Path.GetRandomFileName(), authority.ExportCertificatePem()),
        };
    }
}
