using System.CommandLine;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Silo;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Client.Commands;

/// <summary>The options that say where sweeps are stored and computed. They override the environment and appsettings.json.</summary>
internal static class HostOptions
{
    private const int MostThreads = 4096;

    public static readonly Option<string> Cluster =
        Everywhere("--cluster", "CONNECTION_STRING", "Use the cluster on this Azure Storage account (or set THERMOSTAT_CLUSTER)");

    public static readonly Option<string> Dashboard =
        Text("--dashboard", "PORT", "Serve the Orleans dashboard on this loopback port");

    public static readonly Option<bool> Share =
        new("--share") { Description = "Let other machines that see the store's folder work on this sweep, with `thermostat join`" };

    public static readonly Option<string> Data = Everywhere("--data", "DIR", "The embedded store (default: .thermostat)");
    private static readonly Option<string> ClusterId = Everywhere("--cluster-id", "ID", "Tells clusters on one account apart");
    public static readonly Option<string> Threads =
        Everywhere("--threads", "N", "Compute threads of this silo (default: the cores that it may use)");
    private static readonly Option<string> Certificate =
        Everywhere("--tls-certificate", "FILE.pfx", "This machine's certificate and key (password: THERMOSTAT_TLS_PASSWORD)");

    private static readonly Option<string> Authority =
        Everywhere("--tls-authority", "FILE.pem", "Who signed the cluster's certificates");
    private static readonly Option<string> Listen =
        Text("--listen", "ADDRESS", "The address to listen on (default: loopback for silo, the network for --share and join)");

    private static readonly Option<string> Advertise = Text("--advertise", "ADDRESS", "The address at which others reach this node");
    private static readonly Option<string> SiloPort = Text("--silo-port", "PORT", "The port for other silos");
    private static readonly Option<string> GatewayPort = Text("--gateway-port", "PORT", "The port for clients");
    private static readonly Option<string> ClusterSize =
        Text("--cluster-size", "N", "The most silos that the cluster will have (default: 100); the same on all");

    private static readonly Option<string> HealthFile =
        Text("--health-file", "FILE", "Touched every few seconds while the node lives");

    public static Option<string>[] ToReachStore => [Data, Cluster, ClusterId, Certificate, Authority];

    public static Option<string>[] ForEveryCommand => [Threads, .. ToReachStore];

    public static Option<string>[] ForNode => [SiloPort, GatewayPort, Listen, Advertise, ClusterSize, HealthFile, Dashboard];

    public static Option<string>[] ForSharing => [Listen, Advertise, SiloPort];

    /// <summary>An option whose value is read by the rules of study files, not by the parser's.</summary>
    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    /// <summary>The option --out, whose folder may start with ~.</summary>
    public static Option<string> Out(string description) =>
        new("--out") { HelpName = "DIR", Description = description, CustomParser = given => HomeFolder.Expand(given.Tokens[^1].Value) };

    /// <summary>The one of its words that an option was given.</summary>
    /// <exception cref="InputException">It is none of them.</exception>
    public static string Choose(this Option option, string given, IEnumerable<string> words) =>
        ValueFormats.Choice(words).Read(new Scalar(new(option.Name, 0, ""), given), new Study().Trap);

    public static HostSettings Read(ParseResult parsed) =>
        parsed.CommandResult.Command.Options.Contains(Share) && !parsed.GetValue(Share)
            && Array.Find(ForSharing, option => parsed.GetValue(option) is not null) is { } idle
            ? throw new InputException($"{idle.Name}: needs --share. Without it, nothing listens.")
            : ReadValues(parsed) with { Share = parsed.GetValue(Share) };

    private static HostSettings ReadValues(ParseResult parsed) => HostSettings.FromConfiguration(InputException.ReadAll(
        ForEveryCommand.Concat(ForNode).Where(option => parsed.GetValue(option) is not null),
        option => $"{option.Name}={Checked(option, new Scalar(new Origin(option.Name, 0, ""), parsed.GetRequiredValue(option)))}"));

    // An empty value, as from an unset shell variable, must not fall back on another store.
    private static string Checked(Option option, Scalar flag) =>
        string.IsNullOrWhiteSpace(flag.Text) ? throw flag.Origin.Refuse("is empty. Give a value, or leave the option out.")
        : option == Threads ? $"{ValueFormats.Count<int>(new(1, MostThreads)).Read(flag, new Study().Trap)}"
        : flag.Text;

    private static Option<string> Everywhere(string name, string value, string description)
    {
        Option<string> option = Text(name, value, description);
        option.Recursive = true;
        return option;
    }
}
