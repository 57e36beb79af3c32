using System.Net;
using System.Reflection;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Silo.Cluster;
using OrleansThermostat.Silo.Embedded;
using OrleansThermostat.Silo.Ownership;

namespace OrleansThermostat.Silo.Sharing;

/// <summary>The file in a store by which joiners find the primary and prove that they belong. Only its user can read it.</summary>
/// <param name="Cluster">New for each command that shares.</param>
/// <param name="Primary">The primary's process.</param>
/// <param name="Address">Its silo's address.</param>
/// <param name="Build">Joiners must have the same, or the bits would depend on who computes.</param>
/// <param name="Secret">A certificate and its key in PEM; null once the sharing has ended in good order.</param>
internal sealed record Invitation(string Cluster, ProcessName Primary, string Address, string Build, string? Secret)
{
    private const UnixFileMode OthersRead = UnixFileMode.GroupRead | UnixFileMode.OtherRead;

    /// <summary>The primary's kind of processor and C library. A joiner with another gives other, equally valid bits.</summary>
    public string? Processor { get; init; } = Physics.Vectors.Processor.Description;

    public static string OwnBuild { get; } =
        typeof(Invitation).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static string NewSecret()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 certificate = new CertificateRequest("CN=thermostat", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(10));
        return $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n";
    }

    /// <summary>Admits the holders of this secret, and nobody else.</summary>
    public static MutualTls TlsFor(string secret)
    {
        using var pem = X509Certificate2.CreateFromPem(secret, secret);

        // Windows cannot use a key for TLS that was read from PEM.
        return MutualTls.Pinned(X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null));
    }

    /// <summary>Null if there is none, or none that can be understood.</summary>
    public static Invitation? In(StoreFolder folder)
    {
        try
        {
            // Listing the folder makes a network file system check what it has cached of it.
            return Directory.Exists(folder.Root) && Directory.GetFiles(folder.Root).Contains(folder.InvitationFile)
                && StoreFolder.TryRead(folder.InvitationFile) is { } json
                && JsonSerializer.Deserialize<Invitation>(json) is { Cluster: not null, Address: not null } invitation
                ? invitation
                : null;
        }
        catch (Exception error) when (error is JsonException or IOException)
        {
            return null;
        }
        catch (UnauthorizedAccessException)
        {
            throw new InvalidSettingsException($"{folder.InvitationFile} may not be read. Only the user who shares a sweep can join it.");
        }
    }

    public IPEndPoint Endpoint() => SiloAddress.FromParsableString(Address).Endpoint;

    public override string ToString() => nameof(Invitation);

    public void WriteTo(StoreFolder folder)
    {
        string draft = $"{folder.InvitationFile}.new";
        File.Delete(draft);
        DurableFile.Write(draft, FileMode.CreateNew, isPrivate: true, write: file =>
        {
            if (!OperatingSystem.IsWindows() && (File.GetUnixFileMode(file.SafeFileHandle) & OthersRead) != 0)
            {
                throw new InvalidSettingsException(
                    $"--share: the file system of {folder.Root} cannot keep a file from other users. Give --data a folder on another.");
            }

            file.Write(Encoding.UTF8.GetBytes(JsonSerializer.Serialize(this)));
        });
        File.Move(draft, folder.InvitationFile, overwrite: true);
    }
}
