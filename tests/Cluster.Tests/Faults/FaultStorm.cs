using System.Diagnostics;
using System.Text.Json;
using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Tests;
using OrleansThermostat.Harness;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Cluster.Tests.Faults;

/// <summary>Strikes real silos and their storage at random, while a sweep with a target runs and its study grows.</summary>
/// <remarks>Faults overlap. A silo that has gone is replaced, as under a supervisor.</remarks>
/// <param name="silos">The cluster's usual size.</param>
/// <param name="seed">Of the faults' order, their victims and their lengths.</param>
internal sealed class FaultStorm(int silos, int seed) : IAsyncDisposable
{
    private static readonly Study First = new()
    {
        Name = "storm",
        Methods = ["collapse"],
        Fermions = [3],
        Temperatures = [10, 11],
        Replicas = 4,
        Samples = 100_000,
        TargetError = 0.006,
        CheckpointSeconds = 0.02,
    };

    private readonly LocalCluster _cluster = new(ownStorage: true);
    private readonly Random _random = new(seed);
    private readonly Dictionary<Fault, int> _struck = [];

    /// <summary>The faults that last, by what they have struck.</summary>
    private readonly Dictionary<object, Task> _lasting = [];

    private LoopbackProxy _blobs = null!;
    private Study _study = First;
    private int _count;

    private enum Fault
    {
        Kill,
        Stop,
        Freeze,
        FreezeUntilDead,
        Join,
        Throttle,
        Stall,
    }

    private Node[] Alive => [.. _cluster.Silos.Where(silo => !silo.Process.HasExited)];

    /// <returns>What has happened, in a few lines.</returns>
    /// <exception cref="InvalidOperationException">The results differ from those of an embedded run.</exception>
    public async Task<string> RunAsync(int faults)
    {
        await _cluster.Azurite.StartAsync();
        (_blobs = new LoopbackProxy(_cluster.Azurite.Ports.Blob)).Open();
        await Task.WhenAll(Enumerable.Range(0, silos).Select(_ => AddSiloAsync()));
        SweepHandle sweep = await (await _cluster.ConnectAsync()).StartAsync(First);

        var clock = Stopwatch.StartNew();
        Task storm = StrikeAsync(faults);
        (int looks, int unfinished) = await GrowAsync(sweep, until: storm);
        await storm;
        double seconds = clock.Elapsed.TotalSeconds;
        Task<PointResult[]> results = sweep.ResultsAsync();
        while (await Task.WhenAny(results, Task.Delay(500)) != results)
        {
            ReplaceSilos();
        }

        HostSettings embedded = new() { Data = _cluster.Workspace.PathOf("embedded") };
        await using SweepConnection alone = await SweepConnection.OpenAsync(embedded, StoreAccess.Compute, "storm", _ => { }, default);
        PointResult[] expected = await (await alone.StartAsync(_study)).ResultsAsync();
        if (!Digits(await results).SequenceEqual(Digits(expected)))
        {
            throw new InvalidOperationException("The results differ from those of an embedded run.");
        }

        string kinds = string.Join(", ", _struck.OrderBy(kind => kind.Key).Select(kind => $"{kind.Value} {kind.Key}"));
        return $"{_count} faults in {seconds:F0} s: {kinds}.\n"
            + $"{_cluster.Silos.Count} silos were started. The sweep had work left at {unfinished} of {looks} looks.\n"
            + $"Its {expected.Length} points stopped at {expected.DistinctBy(point => point.Runs[0].Status.Length).Count()} different "
            + "lengths, with the bits of an embedded run.";
    }

    public async ValueTask DisposeAsync()
    {
        await _cluster.DisposeAsync();
        _blobs?.Dispose();
    }

    private static IEnumerable<string> Digits(PointResult[] points) => points.Select(point => JsonSerializer.Serialize(
        new object?[] { point.Averages, point.Trace, point.Runs.Select(run => new object?[] { run.Status.Length, run.Final }) }));

    /// <summary>Adds a temperature whenever little work is left, but no more than one for each fault.</summary>
    private async Task<(int Looks, int Unfinished)> GrowAsync(SweepHandle sweep, Task until)
    {
        (int looks, int unfinished) = (0, 0);
        for (; !until.IsCompleted; looks++, await Task.Delay(300))
        {
            SweepStatus status = await sweep.StatusAsync();
            unfinished += status.State == SweepState.Running ? 1 : 0;
            int points = _study.Temperatures.Length;
            if (status.Runs.Total - status.Runs.Completed <= 2 * First.Replicas && points < 3 + _count)
            {
                Study grown = _study = _study with { Temperatures = [.. _study.Temperatures, 12 + 0.01 * points] };
                await sweep.CallAsync(grain => grain.ReviseAsync(grown));
            }
        }

        return (looks, unfinished);
    }

    private async Task StrikeAsync(int faults)
    {
        while (_count < faults)
        {
            ReplaceSilos();
            var fault = (Fault)_random.Next(Enum.GetValues<Fault>().Length);
            if (TryStrike(fault))
            {
                _struck[fault] = _struck.GetValueOrDefault(fault) + 1;
                _count++;
                await Task.Delay(Seconds(0.3, 2));
            }
            else
            {
                await Task.Delay(100);
            }
        }

        await Task.WhenAll(_lasting.Values);
    }

    /// <summary>False where there is no victim, or where the cluster is still too weak from earlier faults to lose a silo.</summary>
    private bool TryStrike(Fault fault)
    {
        bool IsFree(object victim) => _lasting.GetValueOrDefault(victim)?.IsCompleted != false;
        bool Lasts(object victim, Func<Task> strike) => IsFree(victim) && (_lasting[victim] = strike()) is not null;

        Node[] ready = [.. Alive.Where(silo => IsFree(silo) && silo.Process.Error.Contains("is ready", StringComparison.Ordinal))];
        Node? silo = ready.Length > silos / 2 ? ready[_random.Next(ready.Length)] : null;
        return (fault, silo) switch
        {
            (Fault.Kill, not null) => Lasts(silo, silo.Process.KillAsync),
            (Fault.Stop, not null) => Lasts(silo, () => StopAsync(silo.Process)),
            (Fault.Freeze, not null) => Lasts(silo, () => FreezeAsync(silo.Process, Seconds(0.5, 5))),
            (Fault.FreezeUntilDead, not null) => Lasts(silo, () => FreezeAsync(silo.Process, Seconds(25, 30))),
            (Fault.Join, _) => Alive.Length <= silos && Lasts(new(), () => AddSiloAsync().ContinueWith(_ => { }, TaskScheduler.Default)),
            (Fault.Throttle, _) => Lasts(_blobs, () => ThrottleAsync(Seconds(0.2, 2))),

            // One stall in ten outlasts the deadline of a request, which then lands late.
            (Fault.Stall, _) => Lasts(_cluster.Azurite, () => StallAsync(_random.Next(10) == 0 ? Seconds(16, 20) : Seconds(0.2, 2))),
            _ => false,
        };
    }

    private static Task<Outcome> StopAsync(ChildProcess silo)
    {
        silo.Send(Signal.Terminate);
        return silo.ExitAsync();
    }

    private static async Task FreezeAsync(ChildProcess silo, TimeSpan time)
    {
        silo.Send(Signal.Freeze);
        await Task.Delay(time);
        silo.Send(Signal.Thaw);
    }

    /// <summary>The store is left in peace for a while afterwards, or nothing would ever be written.</summary>
    private async Task ThrottleAsync(TimeSpan time)
    {
        _blobs.IsBusy = true;
        await Task.Delay(time);
        _blobs.IsBusy = false;
        await Task.Delay(2 * time);
    }

    /// <inheritdoc cref="ThrottleAsync"/>
    private async Task StallAsync(TimeSpan time)
    {
        await _cluster.Azurite.SendAsync(Signal.Freeze);
        await Task.Delay(time);
        await _cluster.Azurite.SendAsync(Signal.Thaw);
        await Task.Delay(TimeSpan.FromSeconds(2));
    }

    /// <summary>One that fails to join exits, and is replaced in its turn.</summary>
    private void ReplaceSilos()
    {
        for (int alive = Alive.Length; alive < silos; alive++)
        {
            AddSiloAsync().Ignore();
        }
    }

    private Task<Node[]> AddSiloAsync()
    {
        string throughProxy = _cluster.Azurite.ConnectionString.Replace($":{_cluster.Azurite.Ports.Blob}/", $":{_blobs.Port}/");
        return _cluster.AddSilosAsync(1, "--threads", "1", "--cluster", throughProxy);
    }

    private TimeSpan Seconds(double least, double most) => TimeSpan.FromSeconds(least + (most - least) * _random.NextDouble());
}
