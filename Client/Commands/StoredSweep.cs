using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Commands;

/// <summary>One sweep, reached through a connection that lasts as long as this object.</summary>
internal sealed class StoredSweep(string name, SweepConnection connection, Invocation invocation) : IAsyncDisposable
{
    private const int ConcurrentReductions = 4;
    private const string CheckpointKey = "run.checkpoint_seconds";

    private Task? _closing;

    public string Name => name;

    public SweepStatus? LastSeen { get; private set; }

    public static async Task<StoredSweep> OpenAsync(string name, StoreAccess access, Invocation invocation) =>
        new(name, await invocation.ConnectAsync(access), invocation);

    public Task CallAsync(Func<ISweepGrain, Task> call) => connection.CallAsync(name, call, invocation.Stop);

    public Task<T> CallAsync<T>(Func<ISweepGrain, Task<T>> call) => connection.CallAsync(name, call, invocation.Stop);

    public async Task<SweepStatus?> FindAsync() => LastSeen = await CallAsync(sweep => sweep.GetStatusAsync());

    /// <exception cref="InputException">There is no such sweep.</exception>
    public async Task<SweepStatus> StatusAsync() => await FindAsync() ?? throw new InputException(
        $"There is no sweep '{name}' {(invocation.OnCluster ? "on this cluster" : $"in the store {invocation.Host.Data}")}. "
        + (Spelling.Nearest(name, await connection.ListAsync(invocation.Stop)) is { } nearest
            ? $"Did you mean {nearest}?"
            : "`thermostat list` shows the sweeps; --data and --cluster choose the store."));

    /// <summary>Continues the stored study, which may differ from the wanted one only in what decides no result.</summary>
    public Task ResumeAsync(Study stored, Study wanted, bool retryFailed)
    {
        string[] differences =
        [
            .. from difference in StudyDocument.Differences(stored, wanted)
               where difference.Key != CheckpointKey
               select $"  {difference.Key}: {Spelling.Show(difference.First)} stored, {Spelling.Show(difference.Second)} now",
        ];
        return differences.Length == 0
            ? CallAsync(sweep => sweep.ResumeAsync(retryFailed, wanted.CheckpointSeconds))
            : throw new InputException(
            [
                $"The sweep '{name}' exists with another study:", .. differences,
                "Give the new study its own --name, or resume, extend or delete the stored sweep.",
            ]);
    }

    public async Task<PointResult[]> ReduceAsync(SweepStatus status)
    {
        var points = new PointResult[status.Points.Length];
        await Parallel.ForAsync(0, points.Length, new ParallelOptions { MaxDegreeOfParallelism = ConcurrentReductions },
            async (index, _) => points[index] = await CallAsync(sweep => sweep.ReduceAsync(status.Points[index].Point)));
        return points;
    }

    /// <summary>Starts to close the connection, which makes an embedded silo checkpoint and stop. May be called again.</summary>
    public Task CloseAsync() => _closing ??= Task.Run(() => connection.DisposeAsync().AsTask());

    public ValueTask DisposeAsync() => new(CloseAsync());
}
