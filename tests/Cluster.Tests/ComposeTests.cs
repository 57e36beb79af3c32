using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Harness;
using OrleansThermostat.Silo.Hosting;
using YamlDotNet.Core;
using YamlDotNet.Serialization;
using YamlDotNet.Serialization.NamingConventions;

namespace OrleansThermostat.Cluster.Tests;

/// <summary>docker-compose.yml without Docker: its commands, environments and health checks, as plain processes.</summary>
public sealed partial class ComposeTests
{
    private static readonly string Compose = File.ReadAllText(Repository.PathOf("docker-compose.yml"));

    [Fact]
    public void Compose_AsWritten_PublishesOnLoopbackOnlyAndRunsAsNonRoot()
    {
        Dictionary<string, Service> services = Parse(Compose);

        Assert.All(services.Values.SelectMany(service => service.Ports), port => Assert.StartsWith("127.0.0.1:", port));
        Assert.All(["azurite", "silo", "telemetry"], name => Assert.NotEmpty(services[name].Healthcheck.Test));
        Assert.EndsWith($":{Azurite.Version}", services["azurite"].Image);
        Assert.Contains("USER $APP_UID", File.ReadAllLines(Repository.PathOf("Dockerfile")));
    }

    /// <summary>Compose brings a service's dependencies back to the file's scale whenever it runs that service.</summary>
    [Fact]
    public void Compose_AsDocumented_RunsTheClientWithoutScalingTheSilosDown()
    {
        string[] commands =
        [
            .. File.ReadLines(Repository.PathOf("docs/cluster.md")).Concat(Compose.Split('\n'))
                .Where(line => line.Contains("docker compose ")),
        ];

        Assert.Equal("${SILOS:-3}", Parse(Compose)["silo"].Deploy["replicas"]);
        Assert.Equal(2, commands.Count(line => line.Contains("compose run --rm --no-deps client")));
        Assert.DoesNotContain(commands, line => line.Contains("--scale"));
    }

    [Fact]
    public void Client_AsDocumented_WritesAsTheHostsUserAndGroup()
    {
        IEnumerable<string> lines = File.ReadLines(Repository.PathOf("docs/cluster.md")).Concat(Compose.Split('\n'));

        Assert.Equal("${HOST_UID:-1000}:${HOST_GID:-1000}", Parse(Compose)["client"].User);
        Assert.All(
            lines.Where(line => line.Contains("docker compose run")),
            line => Assert.Contains("HOST_UID=$(id -u) HOST_GID=$(id -g) docker", line));
    }

    [Fact]
    public void Client_AfterABuild_HasTheImageOfTheSilosAndPullsNoOther()
    {
        Dictionary<string, Service> services = Parse(Compose);

        Assert.Equal(".", services["silo"].Build);
        Assert.All(
            [services["silo"], services["client"]],
            service => Assert.Equal(("orleans-thermostat", "never"), (service.Image, service.PullPolicy)));
    }

    [Fact]
    public void Silo_Restarted_HasLostItsHealthFile()
    {
        Service silo = Parse(Compose)["silo"];

        Assert.StartsWith($"{Assert.Single(silo.Tmpfs)}/", silo.Environment["THERMOSTAT_HEALTH_FILE"]);
    }

    [Fact]
    public void Silo_Starting_LogsNoPauseOfTheWatchdog()
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new());
        builder.LogAsNode();
        using IHost host = builder.Build();
        ILoggerFactory loggers = host.Services.GetRequiredService<ILoggerFactory>();
        Type watchdog = typeof(ISiloBuilder).Assembly.GetType("Orleans.Runtime.Watchdog", throwOnError: true)!;

        Assert.False(loggers.CreateLogger(watchdog).IsEnabled(LogLevel.Warning));
        Assert.True(loggers.CreateLogger("Orleans.Runtime.MembershipService").IsEnabled(LogLevel.Warning));
    }

    [Fact]
    public void BuildContext_AsListed_IsTheProjectsOfTheCommandAndTheirSettings()
    {
        string[] rules = [.. File.ReadLines(Repository.PathOf(".dockerignore")).Where(line => !line.StartsWith('#'))];
        IEnumerable<string> admitted = rules.Where(rule => rule.StartsWith('!')).Select(rule => rule[1..]);

        Assert.Equal("*", rules[0]);
        Assert.Equal(Needs("Client").Concat([".editorconfig", "global.json", "*.props"]).ToHashSet(), admitted.ToHashSet());

        static IEnumerable<string> Needs(string project) => XDocument.Load(Repository.PathOf($"{project}/{project}.csproj"))
            .Descendants("ProjectReference")
            .SelectMany(reference => Needs(Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value)))
            .Append(project);
    }

    /// <summary>An image is built without .git, as is a downloaded archive of the sources.</summary>
    [Fact, Trait("Stage", "2")]
    public async Task Build_WithoutGit_TakesItsRevisionFromTheSources()
    {
        using var workspace = new Workspace();
        workspace.Write("Directory.Build.props", File.ReadAllText(Repository.PathOf("Directory.Build.props")));
        string project = workspace.Write("Physics/Physics.csproj", """<Project Sdk="Microsoft.NET.Sdk" />""");

        string[] versions = [await VersionAsync("class A;"), await VersionAsync("class B;")];

        Assert.All(versions, version => Assert.Matches(@"^[\d.]+\+sources\.[0-9a-f]{12}$", version));
        Assert.NotEqual(versions[0], versions[1]);

        async Task<string> VersionAsync(string source)
        {
            workspace.Write("Physics/Packets/Source.cs", source);
            string[] query = ["-target:AddSourceRevisionToInformationalVersion", "-getProperty:InformationalVersion", "-nodeReuse:false"];
            return (await workspace.StartProgram(Workspace.Dotnet, ["msbuild", project, .. query]).ExitAsync()).Expect(0).Output.Trim();
        }
    }

    [SkippableFact, Trait("Stage", "2")]
    public async Task Compose_AsPlainProcesses_RunsASweepAndExportsMetricsLogsAndOneConnectedTrace()
    {
        Prerequisites.Require();
        using var workspace = new Workspace();
        using var collector = new Collector();
        Dictionary<string, Service> services = Parse(OnThisMachine(workspace, collector));
        workspace.Write("examples/paper.toml", File.ReadAllText(Repository.PathOf("examples/paper.toml")));

        await Azurite.LaunchAsync(Enter("azurite").StartProgram, services["azurite"].Command[1..]);
        await HealthAsync("azurite");
        ChildProcess silo = Enter("silo").Start(services["silo"].Command);
        await HealthAsync("silo");
        Outcome run =
            await Enter("client").RunAsync([.. services["client"].Command, "--replicas", "1", "--cycles", "5", "--samples", "60"]);
        silo.Send(Signal.Terminate);

        (await silo.ExitAsync()).Expect(0);
        run.Expect(0);
        Assert.True(File.Exists(workspace.PathOf("results/paper/results.json")));
        string[] metrics = ["cycles", "derivatives", "steps.rejected", "checkpoint.duration", "checkpoint.size", "runs", "threads.busy"];
        Assert.All(metrics, metric => Assert.Contains($"thermostat.{metric}", collector.MetricNames));
        Assert.Contains("The sweep 'paper' is Completed.", collector.Logs);
        Assert.DoesNotContain("AccountKey", collector.Everything);
        Collector.Span root = Assert.Single(collector.Spans, span => span.Parent.IsEmpty);
        Collector.Span start = Assert.Single(collector.Spans, span => span.Name == "sweep start");
        Assert.Equal(("thermostat run", root.Id), (root.Name, start.Parent));
        Assert.Equal(12, collector.Spans.Count(span => span.Name == "run" && span.Parent == start.Id));
        Assert.All(collector.Spans, span => Assert.Equal(root.Trace, span.Trace));

        Workspace Enter(string service)
        {
            workspace.Environment.Clear();
            services[service].Environment.ToList().ForEach(variable => workspace.Environment.Add(variable.Key, variable.Value));
            return workspace;
        }

        Task HealthAsync(string service) => Wait.UntilAsync($"{service} to be healthy", async () =>
        {
            await Task.Delay(250);
            string[] test = services[service].Healthcheck.Test;
            ChildProcess check = test[0] == "CMD"
                ? workspace.StartProgram(test[1], test[2..])
                : workspace.StartProgram("sh", "-c", test[1]);
            return (await check.ExitAsync()).ExitCode == 0;
        });
    }

    /// <summary>Changes only what containers provide: host names, ports, paths and the defaults of variables.</summary>
    private static string OnThisMachine(Workspace workspace, Collector collector)
    {
        Dictionary<string, string> places = new()
        {
            ["//azurite"] = "//127.0.0.1",
            ["//telemetry"] = "//127.0.0.1",
            ["0.0.0.0"] = "127.0.0.1",
            ["4318"] = $"{collector.Port}",
            ["/data"] = workspace.PathOf("azurite"),
            ["/tmp/alive"] = workspace.PathOf("alive"),
        };
        Array.ForEach(["10000", "10001", "10002", "11111", "30000"], port => places[port] = $"{Azurite.FreePort()}");
        return Regex.Replace(
            Variable().Replace(Compose, "$1"), string.Join('|', places.Keys.Select(Regex.Escape)), place => places[place.Value]);
    }

    private static Dictionary<string, Service> Parse(string yaml) => new DeserializerBuilder()
        .WithNamingConvention(UnderscoredNamingConvention.Instance).IgnoreUnmatchedProperties().Build()
        .Deserialize<ComposeFile>(new MergingParser(new Parser(new StringReader(yaml)))).Services;

    [GeneratedRegex(@"\$\{\w+:-(\w+)\}")]
    private static partial Regex Variable();

    private sealed class ComposeFile
    {
        /// <summary>The parser knows an anchor only if it has read the node that declares it.</summary>
        [YamlMember(Alias = "x-environment", ApplyNamingConventions = false)]
        public Dictionary<string, string> Shared { get; init; } = [];

        public Dictionary<string, Service> Services { get; init; } = [];
    }

    private sealed class Service
    {
        public string Image { get; init; } = "";

        public string Build { get; init; } = "";

        public string PullPolicy { get; init; } = "";

        public string User { get; init; } = "";

        public string[] Tmpfs { get; init; } = [];

        public string[] Command { get; init; } = [];

        public string[] Ports { get; init; } = [];

        public Dictionary<string, string> Environment { get; init; } = [];

        public Dictionary<string, string> Deploy { get; init; } = [];

        public Healthcheck Healthcheck { get; init; } = new();
    }

    private sealed class Healthcheck
    {
        public string[] Test { get; init; } = [];
    }
}
