using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Tests;
using OrleansThermostat.Harness;
using OrleansThermostat.Silo;
using OrleansThermostat.Silo.Cluster;

namespace OrleansThermostat.Cluster.Tests;

[Trait("Stage", "2")]
public sealed class SecurityTests
{
    private const string Password = "open sesame";

    [SkippableFact]
    public async Task Cluster_WithTls_ServesOnlyClientsThatItsAuthorityVouchesFor()
    {
        Prerequisites.Require();
        await using var cluster = new LocalCluster();
        using X509Certificate2 authority = NewAuthority();
        using X509Certificate2 impostor = NewAuthority();
        string trusted = cluster.Workspace.Write("authority.pem", authority.ExportCertificatePem());
        cluster.Workspace.Environment["THERMOSTAT_TLS_PASSWORD"] = Password;
        await cluster.Azurite.StartAsync();
        await cluster.AddSilosAsync(
            2, "--threads", "1", "--tls-certificate", Issue("silo", authority, days: 1), "--tls-authority", trusted);
        HostSettings client =
            cluster.Settings with { TlsCertificate = Issue("client", authority, days: 1), TlsPassword = Password, TlsAuthority = trusted };

        await using (SweepConnection admitted = await OpenAsync(client))
        {
            SweepHandle sweep = await admitted.StartAsync(new Study { Temperatures = [20], Replicas = 2, Cycles = 1e9 });
            await sweep.UntilAsync("a run on each silo", status => status.Active.Length == 2);
            await sweep.CallAsync(grain => grain.CancelAsync());
        }

        HostSettings[] strangers =
        [
            cluster.Settings,
            client with { TlsCertificate = Issue("forged", impostor, days: 1) },
            client with { TlsCertificate = Issue("expired", authority, days: -1) },
            client with { TlsAuthority = cluster.Workspace.Write("other.pem", impostor.ExportCertificatePem()) },
        ];
        HostFailedException[] refusals = await Task.WhenAll(
            strangers.Select(stranger => Assert.ThrowsAsync<HostFailedException>(() => OpenAsync(stranger with { ConnectSeconds = 5 }))));
        Assert.All(refusals, refusal => Assert.Contains("--tls-certificate", refusal.Message));
        Outcome listing = await cluster.Workspace.RunAsync("list", "--tls-certificate", client.TlsCertificate, "--tls-authority", trusted);
        Assert.Contains("paper", listing.Expect(0).Output);

        string Issue(string name, X509Certificate2 issuer, int days)
        {
            using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            using X509Certificate2 signed = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256)
                .Create(issuer, DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(days), RandomNumberGenerator.GetBytes(8));
            string path = cluster.Workspace.PathOf($"{name}.pfx");
            File.WriteAllBytes(path, signed.CopyWithPrivateKey(key).Export(X509ContentType.Pkcs12, Password));
            return path;
        }
    }

    [SkippableFact]
    public async Task SiloExecutable_ConfiguredByFileAndFlags_ListensOnLoopbackOnlyAndServesTheDashboard()
    {
        Prerequisites.Require();
        await using var cluster = new LocalCluster();
        int[] ports = [Azurite.FreePort(), Azurite.FreePort(), Azurite.FreePort()];
        cluster.Workspace.Write(
            "appsettings.json", $$"""{ "Thermostat": { "SiloPort": {{ports[0]}}, "Threads": 7, "ClusterId": "from file" } }""");
        cluster.Workspace.Environment.Remove("THERMOSTAT_CLUSTER_ID");
        cluster.Workspace.Environment["THERMOSTAT_THREADS"] = "3";
        await cluster.Azurite.StartAsync();

        ChildProcess silo = cluster.Workspace.StartProgram(
            Workspace.Dotnet, typeof(SiloNode).Assembly.Location, $"--gateway-port={ports[1]}", "--dashboard", $"{ports[2]}");
        await silo.WaitForTextAsync("is ready in cluster 'from file' with 3 compute threads");

        IPEndPoint[] listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.All(ports, port => Assert.Equal(IPAddress.Loopback, Assert.Single(listeners, listener => listener.Port == port).Address));
        using var browser = new HttpClient(new HttpClientHandler { UseProxy = false });
        Assert.Contains("Orleans", await browser.GetStringAsync($"http://127.0.0.1:{ports[2]}/"));
        Assert.Contains("totalActiveHostCount", await browser.GetStringAsync($"http://127.0.0.1:{ports[2]}/DashboardCounters"));
    }

    [SkippableFact]
    public async Task Silo_OnAnAccountWithSoftDelete_WarnsOfTheBill()
    {
        Prerequisites.Require();
        await using var cluster = new LocalCluster(ownStorage: true);
        await cluster.Azurite.StartAsync();
        Assert.Null(await new AzureCluster(cluster.Settings).SoftDeleteWarningAsync(default));
        var account = new BlobServiceClient(cluster.Azurite.ConnectionString);
        BlobServiceProperties properties = await account.GetPropertiesAsync();
        properties.DeleteRetentionPolicy = new() { Enabled = true, Days = 7 };
        await account.SetPropertiesAsync(properties);

        Node[] silos = await cluster.AddSilosAsync(1);

        Assert.Contains("kept and billed for 7 days", silos[0].Process.Error);
    }

    /// <summary>The storage's port refuses connections, so the silo ends before it listens anywhere.</summary>
    [Fact]
    public async Task Silo_ToldToListenBeyondLoopbackWithoutTls_WarnsAndKeepsTheKeyToItself()
    {
        const string Key = "dG9wIHNlY3JldA==";
        using var workspace = new Workspace();
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        string storage =
            $"AccountName=a;AccountKey={Key};BlobEndpoint=http://{closed.LocalEndPoint}/a;TableEndpoint=http://{closed.LocalEndPoint}/a";

        Outcome outcome = (await workspace.RunAsync("silo", "--listen", "0.0.0.0", "--cluster", storage)).Expect(1);

        Assert.Contains("listens on 0.0.0.0 without TLS", outcome.Error);
        Assert.Contains("does not answer", outcome.Error);
        Assert.DoesNotContain(Key, outcome.Error + outcome.Output);
    }

    private static Task<SweepConnection> OpenAsync(HostSettings settings) =>
        SweepConnection.OpenAsync(settings, StoreAccess.Compute, "test", _ => { }, default);

    private static X509Certificate2 NewAuthority()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=authority", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-3), DateTimeOffset.UtcNow.AddDays(3));
    }
}
