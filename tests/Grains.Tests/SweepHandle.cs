using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Grains.Tests;

/// <summary>One sweep as a test drives it, embedded or on a cluster.</summary>
internal sealed class SweepHandle(SweepConnection connection, string name)
{
    public Task CallAsync(Func<ISweepGrain, Task> call) => connection.CallAsync(name, call, default);

    public Task<T> CallAsync<T>(Func<ISweepGrain, Task<T>> call) => connection.CallAsync(name, call, default);

    public Task<SweepStatus?> FindAsync() => CallAsync(sweep => sweep.GetStatusAsync());

    public async Task<SweepStatus> StatusAsync() =>
        await FindAsync() ?? throw new InvalidOperationException($"There is no sweep '{name}'.");

    public Task<RunStatus[]> RunsAsync() => CallAsync(sweep => sweep.GetRunsAsync(0, int.MaxValue));

    public Task ResumeAsync(bool retryFailed = false) => CallAsync(sweep => sweep.ResumeAsync(retryFailed));

    public async Task<SweepStatus> UntilAsync(string what, Func<SweepStatus, bool> condition)
    {
        SweepStatus? status = null;
        await Harness.Wait.UntilAsync($"{what} in the sweep '{name}'", async () =>
        {
            await Task.Delay(50);
            return (status = await FindAsync()) is not null && condition(status);
        });
        return status!;
    }

    public Task<SweepStatus> CompletionAsync() => UntilAsync("completion", status => status.State == SweepState.Completed);

    public Task<SweepStatus> ComputingAsync() => UntilAsync("a run under way", status => status.Active.Any(run => run.Length > 0));

    /// <summary>Waits for the end, and reduces every point.</summary>
    public async Task<PointResult[]> ResultsAsync() =>
        await Task.WhenAll((await CompletionAsync()).Points.Select(point => CallAsync(sweep => sweep.ReduceAsync(point.Point))));
}

internal static class SweepHandles
{
    public static SweepHandle Sweep(this SweepConnection connection, Study study) => new(connection, study.Name);

    public static async Task<SweepHandle> StartAsync(this SweepConnection connection, Study study)
    {
        await connection.Sweep(study).CallAsync(sweep => sweep.StartAsync(study));
        return connection.Sweep(study);
    }
}
