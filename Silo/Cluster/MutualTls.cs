using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using OrleansThermostat.Grains;

namespace OrleansThermostat.Silo.Cluster;

/// <summary>Admits only silos and clients whose certificate is one of the authorities, or descends from one.</summary>
/// <remarks>Host names are not checked, since silos come and go by address. The system's own authorities count for nothing.</remarks>
internal sealed class MutualTls
{
    private const string AnyHost = "thermostat";

    /// <summary>What lies above an authority is not asked for, so it may be an intermediate one, or no issuer at all.</summary>
    private const X509ChainStatusFlags EndsEarly = X509ChainStatusFlags.PartialChain | X509ChainStatusFlags.UntrustedRoot;

    private readonly X509Certificate2 _certificate;
    private readonly X509Certificate2Collection _intermediates;
    private readonly Func<X509Certificate2, X509Certificate2Collection, bool> _isTrusted;
    private readonly SslStreamCertificateContext _presented;

    private MutualTls(
        X509Certificate2 certificate, X509Certificate2Collection intermediates,
        Func<X509Certificate2, X509Certificate2Collection, bool> isTrusted)
    {
        (_certificate, _intermediates, _isTrusted) = (certificate, intermediates, isTrusted);
        _presented = SslStreamCertificateContext.Create(certificate, intermediates, offline: true);
    }

    /// <summary>What to tell the user if processes with these same settings would refuse each other; otherwise null.</summary>
    public string? Warning => _isTrusted(_certificate, _intermediates) ? null
        : DateTime.Now < _certificate.NotBefore || DateTime.Now > _certificate.NotAfter
            ? $"--tls-certificate is valid only from {_certificate.NotBefore:yyyy-MM-dd} to {_certificate.NotAfter:yyyy-MM-dd}, "
                + "so silos and clients will refuse it. Make a new one."
            : "--tls-authority does not vouch for --tls-certificate, so silos and clients with that authority will refuse it. "
                + "Give the certificate that signed it, or export the intermediate ones with it.";

    /// <summary>Admits only the holders of this very certificate, whatever their clocks say.</summary>
    public static MutualTls Pinned(X509Certificate2 certificate) => new(certificate, [], (remote, _) => AreSame(remote, certificate));

    /// <summary>Null if the settings ask for no TLS.</summary>
    public static MutualTls? From(HostSettings settings)
    {
        if (settings.TlsCertificate is not { } file)
        {
            return null;
        }

        X509Certificate2Collection bundle = Load(
            file, "--tls-certificate a PKCS #12 file, and its password in THERMOSTAT_TLS_PASSWORD",
            () => X509CertificateLoader.LoadPkcs12CollectionFromFile(file, settings.TlsPassword));
        X509Certificate2 own = bundle.LastOrDefault(certificate => certificate.HasPrivateKey)
            ?? throw new InvalidSettingsException($"{file} holds no private key. Export the certificate together with its key.");
        bundle.Remove(own);
        X509Certificate2Collection authorities = settings.TlsAuthority is not { } authority ? [own] : Load(
            authority, "--tls-authority a certificate in PEM or DER", () =>
            {
                X509Certificate2Collection pem = [];
                pem.ImportFromPemFile(authority);
                return pem.Count > 0 ? pem : [X509CertificateLoader.LoadCertificateFromFile(authority)];
            });
        return new MutualTls(own, bundle, (remote, sent) => Descends(remote, sent, authorities));
    }

    public void Configure(TlsOptions tls)
    {
        tls.LocalCertificate = _certificate;
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (remote, chain, _) => Accepts(remote, chain);

        // Only a certificate's context sends the intermediate ones along.
        tls.OnAuthenticateAsServer = (_, server) =>
        {
            server.ServerCertificateSelectionCallback = null;
            ((SslServerAuthenticationOptions)server.SslServerAuthenticationOptions).ServerCertificateContext = _presented;
        };
        tls.OnAuthenticateAsClient = (_, client) =>
        {
            (client.TargetHost, client.ClientCertificates) = (AnyHost, null);
            ((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions).ClientCertificateContext = _presented;
        };
    }

    /// <summary>For a connection that is not Orleans'.</summary>
    public SslClientAuthenticationOptions ClientOptions() => new()
    {
        TargetHost = AnyHost,
        ClientCertificateContext = _presented,
        RemoteCertificateValidationCallback = (_, remote, chain, _) => remote is X509Certificate2 shown && Accepts(shown, chain),
    };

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

    private static bool AreSame(X509Certificate2 one, X509Certificate2 other) =>
        one.RawDataMemory.Span.SequenceEqual(other.RawDataMemory.Span);

    /// <summary>Whether a flawless chain leads from the certificate, through those sent with it, to one of the authorities.</summary>
    private static bool Descends(X509Certificate2 remote, X509Certificate2Collection sent, X509Certificate2Collection authorities)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(sent);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        chain.Build(remote);
        return chain.ChainElements
            .TakeWhile(link => link.ChainElementStatus.All(flaw => (flaw.Status & ~EndsEarly) == 0))
            .Any(link => authorities.Any(authority => AreSame(authority, link.Certificate)));
    }

    private bool Accepts(X509Certificate2 remote, X509Chain? received) => _isTrusted(remote, received?.ChainPolicy.ExtraStore ?? []);
}
