using System.Text.RegularExpressions;
using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Tests;
using OrleansThermostat.Harness;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Cluster.Tests.Batch;

/// <summary>The reference sweep, shared on loopback between processes of one thread each.</summary>
internal sealed partial class SharedTrial : IAsyncDisposable
{
    private static readonly string[] OnLoopback = ["--listen", "127.0.0.1", "--threads", "1"];

    private SweepConnection? _connection;

    public SharedTrial()
    {
        Skip.If(OperatingSystem.IsWindows(), "The scenarios need POSIX signals.");
        Workspace.Environment["THERMOSTAT_CONNECT_SECONDS"] = "120";
    }

    public Workspace Workspace { get; } = new();

    public ChildProcess Run(params string[] more) => Workspace.Start([.. Reference.Run, "--share", .. OnLoopback, .. more]);

    public ChildProcess Resume(params string[] more) =>
        Workspace.Start(["resume", Reference.Name, "--json", "--share", .. OnLoopback, .. more]);

    public ChildProcess Join() => Workspace.Start(["join", .. OnLoopback]);

    /// <summary>Starts a primary and two joiners. Until both have joined, a file stands where the checkpoints go, so runs wait.</summary>
    public async Task<(ChildProcess Primary, ChildProcess[] Joiners)> StartTogetherAsync()
    {
        string obstacle = Workspace.Write(".thermostat/runs", "");
        (ChildProcess primary, ChildProcess[] joiners) = (Run(), [Join(), Join()]);
        await Task.WhenAll(joiners.Select(NameOfAsync));
        await primary.WaitForTextAsync("trial: running");
        await SweepAsync();
        File.Delete(obstacle);
        return (primary, joiners);
    }

    public static async Task<string> NameOfAsync(ChildProcess joiner)
    {
        await joiner.WaitForTextAsync("compute threads");
        return Joined().Match(joiner.Error).Groups[1].Value;
    }

    /// <summary>The sweep as a second terminal sees it.</summary>
    public async Task<SweepHandle> SweepAsync() => (_connection ??= await SweepConnection.OpenAsync(
        new HostSettings { Data = Workspace.PathOf(".thermostat") }, StoreAccess.Look, "test", _ => { }, default)).Sweep(Reference.Study);

    /// <summary>Freezes a joiner while it holds a run that is begun and far from done.</summary>
    public async Task FreezeMidRunAsync(ChildProcess joiner)
    {
        string name = await NameOfAsync(joiner);
        SweepStatus status = await (await SweepAsync()).UntilAsync($"a half-done run of {name}", status =>
            status.State != SweepState.Running
            || status.Active.Any(run => run.Silo == name && run.Length / Reference.Study.LengthOf(run.Point) is > 0 and < 0.7));
        joiner.Send(Signal.Freeze);
        Assert.Equal(SweepState.Running, status.State);
    }

    public async ValueTask DisposeAsync()
    {
        await (_connection?.DisposeAsync() ?? ValueTask.CompletedTask);
        Workspace.Dispose();
    }

    [GeneratedRegex(@"Joined .* as (\S+),")]
    private static partial Regex Joined();
}
