using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Cluster.Tests.Rig;

/// <summary>The Azure Storage emulator as a process on loopback, with an account of its own. The first use installs it from npm.</summary>
internal sealed class Azurite(Workspace workspace, Func<string, IEnumerable<string>, ChildProcess> start)
{
    public const string Version = "3.35.0";

    // No test is the last one, so a shell ends the shared Azurite and removes its folder when this process's exit closes the shell's input.
    private const string UntilInputEnds = """ "$@" & read -r line; kill -KILL $!; wait; rm -r "$0" """;

    private static readonly string Folder = Repository.PathOf($"artifacts/azurite-{Version}");
    private static readonly Lazy<Task> Installation = new(InstallAsync);
    private static int _lastPort = Random.Shared.Next(12_000, 28_000);

    private readonly Lock _starting = new();
    private Task<ChildProcess>? _process;

    /// <summary>The one that serves every cluster which neither stops it nor changes its account.</summary>
    public static Lazy<Azurite> Shared { get; } = new(() =>
    {
        var home = new Workspace();
        return new(home, (node, arguments) => home.StartProgram("sh", ["-c", UntilInputEnds, home.Folder, node, .. arguments]));
    });

    /// <summary>Null if Node is not on the PATH.</summary>
    public static string? Node { get; } = OnPath("node");

    public static string? Npm { get; } = OnPath("npm");

    public static string Script { get; } = Path.Combine(Folder, "node_modules/azurite/dist/src/azurite.js");

    public string Key { get; } = Convert.ToBase64String(RandomNumberGenerator.GetBytes(30));

    public (int Blob, int Queue, int Table) Ports { get; } = (FreePort(), FreePort(), FreePort());

    public string ConnectionString =>
        $"DefaultEndpointsProtocol=http;AccountName=test;AccountKey={Key};"
        + $"BlobEndpoint=http://127.0.0.1:{Ports.Blob}/test;TableEndpoint=http://127.0.0.1:{Ports.Table}/test";

    /// <summary>A port below those that the system hands out by itself, so that it is still free after a restart.</summary>
    public static int FreePort()
    {
        while (true)
        {
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref _lastPort));
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException)
            {
            }
        }
    }

    /// <summary>Runs Azurite with these arguments until it listens.</summary>
    public static async Task<ChildProcess> LaunchAsync(Func<string, IEnumerable<string>, ChildProcess> start, IEnumerable<string> arguments)
    {
        await Installation.Value;
        ChildProcess process = start(Node!, [Script, .. arguments]);
        await process.WaitForTextAsync("Table service is successfully listening");
        return process;
    }

    /// <summary>Starts it unless it runs, with the data that it had if it ran before.</summary>
    public Task StartAsync()
    {
        lock (_starting)
        {
            workspace.Environment.TryAdd("AZURITE_ACCOUNTS", $"test:{Key}");
            return _process ??= LaunchAsync(start,
            [
                "--location", workspace.PathOf("azurite"), "--skipApiVersionCheck", "--disableTelemetry", "--silent",
                "--blobHost", "127.0.0.1", "--queueHost", "127.0.0.1", "--tableHost", "127.0.0.1",
                "--blobPort", $"{Ports.Blob}", "--queuePort", $"{Ports.Queue}", "--tablePort", $"{Ports.Table}",
            ]);
        }
    }

    /// <summary>For one that runs.</summary>
    public async Task SendAsync(Signal signal) => (await _process!).Send(signal);

    /// <summary>Lets it save its data, which may go on after it reports itself closed. Now and then it lingers for ever.</summary>
    public async Task StopAsync()
    {
        ChildProcess process = await _process!;
        _process = null;
        process.Send(Signal.Terminate);
        await process.WaitForTextAsync("Blob service successfully closed");
        await process.WaitForTextAsync("Table service successfully closed");
        try
        {
            await process.ExitAsync(TimeSpan.FromSeconds(15));
        }
        catch (TimeoutException)
        {
            await process.KillAsync();
        }
    }

    private static async Task InstallAsync()
    {
        string done = Path.Combine(Folder, "installed");
        if (!File.Exists(done))
        {
            using var workspace = new Workspace();
            Directory.CreateDirectory(Folder);
            string[] flags = ["--prefix", Folder, "--no-save", "--no-audit", "--no-fund", "--ignore-scripts"];
            (await workspace.StartProgram(Npm!, ["install", .. flags, $"azurite@{Version}"]).ExitAsync()).Expect(0);
            await File.WriteAllTextAsync(done, "");
        }
    }

    private static string? OnPath(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator).Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);
}
