using System.Globalization;
using System.Net;
using Microsoft.Extensions.Configuration;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo;

/// <summary>Where sweeps are stored and computed.</summary>
public sealed record HostSettings
{
    private const int MostThreads = 4096;
    private const int MostSilos = 2000;

    /// <summary>The embedded store's folder.</summary>
    public string Data { get; init; } = ".thermostat";

    /// <summary>The connection string of the cluster's Azure Storage; null for the embedded silo.</summary>
    public string? Cluster { get; init; }

    /// <summary>Tells clusters in one storage account apart.</summary>
    public string ClusterId { get; init; } = "default";

    /// <summary>The most silos that the cluster is meant for. It sets how often a node reads the membership table.</summary>
    public int ClusterSize { get; init; } = 100;

    /// <summary>By default, the cores that the process may use: by its affinity, its cgroups' quotas and a scheduler's word.</summary>
    public int Threads { get; init; } = Allocation.Cores;

    /// <summary>The IP address on which a node listens.</summary>
    public string Listen { get => GivenListen ?? "127.0.0.1"; init => GivenListen = value; }

    /// <summary>The IP address at which others reach a node; null for the one it listens on, or the machine's own.</summary>
    public string? Advertise { get; init; }

    /// <summary>Null for 11111, or a free port if that is taken; 0 for a free port.</summary>
    public int? SiloPort { get; init; }

    /// <summary>Null for 30000, or a free port if that is taken; 0 for a free port.</summary>
    public int? GatewayPort { get; init; }

    /// <summary>A PKCS #12 file with this process's certificate and key; null for no TLS.</summary>
    public string? TlsCertificate { get; init; }

    public string? TlsPassword { get; init; }

    /// <summary>The certificate that must have signed the other side's; null to accept only this process's own.</summary>
    public string? TlsAuthority { get; init; }

    /// <summary>The loopback port of the Orleans dashboard; null for none.</summary>
    public int? Dashboard { get; init; }

    /// <summary>A file that a node touches every few seconds while it is a live member, for a container's health check.</summary>
    public string? HealthFile { get; init; }

    /// <summary>How long a client waits for a first silo. It waits six times as long for a cluster that it has lost.</summary>
    public int ConnectSeconds { get; init; } = 30;

    /// <summary>Whether the embedded silo lets other processes that see the store join it.</summary>
    internal bool Share { get; init; }

    /// <summary>Whether a command waits for its turn in a store that another computes in, as it may in a study's own.</summary>
    internal bool WaitsForStore { get; init; }

    /// <summary>Null unless one was chosen. A silo that shares has another default than a node.</summary>
    internal string? GivenListen { get; init; }

    /// <summary>Reads each setting from <c>--silo-port</c>, else <c>THERMOSTAT_SILO_PORT</c>, else <c>Thermostat:SiloPort</c>.</summary>
    /// <exception cref="InvalidSettingsException">A flag is unknown, or a value or appsettings.json cannot be read.</exception>
    public static HostSettings FromConfiguration(params string[] flags)
    {
        IConfiguration section = Configuration.Load().GetSection("Thermostat");
        Dictionary<string, string> given = Configuration.ParseFlags(flags);
        var defaults = new HostSettings();
        var settings = new HostSettings
        {
            Data = Place("data") ?? defaults.Data,
            Cluster = Text("cluster"),
            ClusterId = Text("cluster-id") ?? defaults.ClusterId,
            ClusterSize = Number("cluster-size") ?? defaults.ClusterSize,
            Threads = Number("threads") ?? defaults.Threads,
            GivenListen = Text("listen"),
            Advertise = Text("advertise"),
            SiloPort = Number("silo-port"),
            GatewayPort = Number("gateway-port"),
            TlsCertificate = Place("tls-certificate"),
            TlsPassword = Text("tls-password"),
            TlsAuthority = Place("tls-authority"),
            Dashboard = Number("dashboard"),
            HealthFile = Place("health-file"),
            ConnectSeconds = Number("connect-seconds") ?? defaults.ConnectSeconds,
        };
        return given.Count == 0 ? settings : throw new InvalidSettingsException($"There is no option --{given.Keys.First()}. See --help.");

        string? Text(string name)
        {
            given.Remove(name, out string? flag);
            string?[] sources = [flag, Environment.GetEnvironmentVariable(Variable(name)), section[name.Replace("-", "")]];
            return sources.FirstOrDefault(value => !string.IsNullOrWhiteSpace(value));
        }

        string? Place(string name) => Text(name) is { } path ? HomeFolder.Find(path) : null;

        int? Number(string name) => Text(name) is not { } text ? null
            : int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number
            : throw new InvalidSettingsException($"--{name} (or {Variable(name)}) must be a whole number.");

        static string Variable(string name) => $"THERMOSTAT_{name.Replace('-', '_').ToUpperInvariant()}";
    }

    /// <summary>Leaves out the settings, some of which are secrets.</summary>
    public override string ToString() => nameof(HostSettings);

    internal void Validate()
    {
        Require(Threads is >= 1 and <= MostThreads, $"--threads must be from 1 to {MostThreads}.");
        Require(ClusterSize is >= 1 and <= MostSilos, $"--cluster-size must be from 1 to {MostSilos} silos.");
        Require(!string.IsNullOrWhiteSpace(Data) && !Data.Contains('\0'), "--data must name a folder.");
        Require(IPAddress.TryParse(Listen, out _), "--listen must be an IP address, such as 127.0.0.1, or 0.0.0.0 for all.");
        Require(Advertise is null || IPAddress.TryParse(Advertise, out _), "--advertise must be an IP address of this machine.");
        Require(SiloPort is null or (>= 0 and <= IPEndPoint.MaxPort), "--silo-port must be from 0 (any free port) to 65535.");
        Require(GatewayPort is null or (>= 0 and <= IPEndPoint.MaxPort), "--gateway-port must be from 0 (any free port) to 65535.");
        Require(SiloPort is null or 0 || SiloPort != GatewayPort, "--silo-port and --gateway-port must differ.");
        Require(Dashboard is null or (>= 1 and <= IPEndPoint.MaxPort), "--dashboard must be a port from 1 to 65535.");
        Require(TlsAuthority is null || TlsCertificate is not null,
            "--tls-authority needs --tls-certificate: both sides prove who they are.");
        Require(!Share || Cluster is null, "--share is for an embedded store. A cluster shares every sweep between its silos already.");
        Require(ConnectSeconds >= 1, "THERMOSTAT_CONNECT_SECONDS must be at least 1.");

        static void Require(bool condition, string message)
        {
            if (!condition)
            {
                throw new InvalidSettingsException(message);
            }
        }
    }
}
