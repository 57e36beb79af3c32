using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using OrleansThermostat.Grains;

namespace OrleansThermostat.Silo.Cluster;

/// <summary>Admits only silos and clients whose certificate the cluster's authority has signed.</summary>
/// <remarks>Host names are not checked, since silos come and go by address. The system's own authorities count for nothing.</remarks>
internal sealed class MutualTls(X509Certificate2 certificate, X509Certificate2Collection authorities)
{
    /// <summary>Null if the settings ask for no TLS.</summary>
    public static MutualTls? From(HostSettings settings)
    {
        if (settings.TlsCertificate is not { } file)
        {
            return null;
        }

        X509Certificate2 own = Load(
            file, "--tls-certificate a PKCS #12 file, and its password in THERMOSTAT_TLS_PASSWORD",
            () => X509CertificateLoader.LoadPkcs12FromFile(file, settings.TlsPassword));
        if (!own.HasPrivateKey)
        {
            throw new InvalidSettingsException($"{file} holds no private key. Export the certificate together with its key.");
        }

        X509Certificate2Collection authorities = settings.TlsAuthority is not { } authority ? [own] : Load(
            authority, "--tls-authority a certificate in PEM or DER", () =>
            {
                X509Certificate2Collection pem = [];
                pem.ImportFromPemFile(authority);
                return pem.Count > 0 ? pem : [X509CertificateLoader.LoadCertificateFromFile(authority)];
            });
        return new MutualTls(own, authorities);
    }

    public void Configure(TlsOptions tls)
    {
        tls.LocalCertificate = certificate;
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (remote, _, _) => IsTrusted(remote);
        tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = "thermostat";
    }

    private static T Load<T>(string file, string remedy, Func<T> load)
    {
        try
        {
            return load();
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidSettingsException($"{file} cannot be read ({ErrorText.RootCause(error)}). Give {remedy}.");
        }
    }

    private bool IsTrusted(X509Certificate2 remote)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(remote);
    }
}
