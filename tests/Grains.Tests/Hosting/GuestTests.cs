using System.IO.Pipes;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;
using OrleansThermostat.Silo.Connections;
using OrleansThermostat.Silo.Embedded;
using OrleansThermostat.Silo.Ownership;

namespace OrleansThermostat.Grains.Tests.Hosting;

/// <summary>A command that computes in the silo of another, which holds the store.</summary>
public sealed class GuestTests : IDisposable
{
    private static readonly Study Endless = Studies.Endless with { CheckpointSeconds = 1e9 };

    private readonly TestStore _store = new();

    public void Dispose() => _store.Dispose();

    [Fact]
    public async Task GuestsSweep_RunsBesideTheHosts_WithItsOwnBitsAndDefaults()
    {
        var study = new Study { Name = "guest", Fermions = [2], Temperatures = [10], Replicas = 2, Cycles = 4 };
        await using SweepConnection host = await _store.OpenAsync(threads: 1);
        await (await host.StartAsync(Endless)).ComputingAsync();
        await using SweepConnection guest = await _store.OpenAsync(threads: 5);

        PointResult[] results = await (await guest.StartAsync(study)).ResultsAsync();

        SweepStatus stored = await host.Sweep(study).StatusAsync();
        Studies.AssertSameAsBare(study, Assert.Single(results));
        Assert.Equal((1, null, null), (stored.Threads, stored.Study.GivenMethods, stored.Study.GivenStrengths));
        Assert.Equal(SweepState.Running, (await host.Sweep(Endless).StatusAsync()).State);
    }

    [Fact]
    public async Task Sweep_GoesOnWhileAnyCommandWantsIt_AndIsCheckpointedWhenTheLastHasLeft()
    {
        await using SweepConnection host = await _store.OpenAsync();
        await using SweepConnection watcher = await _store.OpenAsync(StoreAccess.Look);
        SweepConnection first = await _store.OpenAsync(), second = await _store.OpenAsync();
        await first.StartAsync(Endless);
        await second.Sweep(Endless).ResumeAsync();

        await first.DisposeAsync();
        RunStatus seen = (await watcher.Sweep(Endless).ComputingAsync()).Active.MaxBy(run => run.Length)!;
        await second.DisposeAsync();

        SweepStatus left = await watcher.Sweep(Endless).StatusAsync();
        Assert.Equal((true, 0), (left.Interrupted, left.Runs.Running));
        Assert.True((await _store.CheckpointAsync(Endless, 0, seen.Replica))!.Length >= seen.Length);
    }

    [Fact]
    public async Task Guest_WhoseHostHasEnded_TakesTheStoreOver()
    {
        SweepConnection host = await _store.OpenAsync(threads: 1);
        await using SweepConnection guest = await _store.OpenAsync(threads: 3);
        SweepHandle sweep = await guest.StartAsync(Endless);
        await sweep.ComputingAsync();

        await host.DisposeAsync();

        Assert.True((await sweep.StatusAsync()) is { Interrupted: true, Progress: > 0 });
        await sweep.ResumeAsync();
        Assert.Equal(3, (await sweep.ComputingAsync()).Threads);
    }

    /// <summary>A released version answers any request without a sweep with the list of its sweeps.</summary>
    [Fact]
    public async Task HostOfAnotherVersion_IsNotJoined()
    {
        string pipe = new StoreFolder(_store.Root).Pipe;
        await using var server =
            new NamedPipeServerStream(pipe, PipeDirection.InOut, 1, PipeTransmissionMode.Byte, PipeOptions.Asynchronous);
        Task<bool> reaching = PipeLink.ReachesAsync(new StoreOwner(ProcessName.Own, pipe), asGuest: true, default);

        await server.WaitForConnectionAsync();
        Assert.Contains("Build", await new StreamReader(server).ReadLineAsync());
        await server.WriteAsync("{\"Result\":[\"paper\"]}\n"u8.ToArray());

        Assert.False(await reaching);
    }
}
