using OrleansThermostat.Harness;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Cluster.Tests.Rig;

/// <summary>Azurite and silos as real processes, with the product's default settings.</summary>
internal sealed class LocalCluster : IAsyncDisposable
{
    private readonly string _id = $"{Guid.NewGuid():N}";
    private SweepConnection? _connection;

    /// <param name="ownStorage">Whether it has an Azurite to itself. Otherwise its id keeps it apart from the other clusters.</param>
    public LocalCluster(bool ownStorage = false)
    {
        Azurite = ownStorage ? new Azurite(Workspace, Workspace.StartProgram) : Azurite.Shared.Value;
        Workspace.Environment["THERMOSTAT_CLUSTER"] = Azurite.ConnectionString;
        Workspace.Environment["THERMOSTAT_CLUSTER_ID"] = _id;

        // How long clients wait has no part in any scenario, and a loaded machine must not use it up.
        Workspace.Environment["THERMOSTAT_CONNECT_SECONDS"] = "120";
    }

    public Workspace Workspace { get; } = new();

    public Azurite Azurite { get; }

    public List<Node> Silos { get; } = [];

    public HostSettings Settings => new() { Cluster = Azurite.ConnectionString, ClusterId = _id, ConnectSeconds = 120 };

    /// <summary>Starts silos side by side, on new ports, and waits until all have joined.</summary>
    public async Task<Node[]> AddSilosAsync(int count, params string[] flags)
    {
        Node[] added = [.. Enumerable.Range(0, count).Select(_ => Azurite.FreePort()).Select(port => new Node(
            $"{Environment.MachineName}:{port}",
            Workspace.Start(["silo", "--silo-port", $"{port}", "--gateway-port", $"{Azurite.FreePort()}", .. flags])))];
        Silos.AddRange(added);
        await Task.WhenAll(added.Select(silo => silo.Process.WaitForTextAsync("is ready")));
        return added;
    }

    /// <summary>A client in this process, which sees more, and sooner, than a command would.</summary>
    public async Task<SweepConnection> ConnectAsync() =>
        _connection ??= await SweepConnection.OpenAsync(Settings, StoreAccess.Compute, "test", _ => { }, default);

    public async ValueTask DisposeAsync()
    {
        await (_connection?.DisposeAsync() ?? ValueTask.CompletedTask);
        Workspace.Dispose();
    }
}

/// <summary>A silo's process, and its name in statuses.</summary>
internal sealed record Node(string Name, ChildProcess Process);
