using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Grains.Tests.Hosting;

/// <summary>Several commands on one embedded store.</summary>
public sealed class SharedStoreTests : IDisposable
{
    private static readonly Study Endless = Studies.Endless;

    private readonly TestStore _store = new();

    public void Dispose() => _store.Dispose();

    [Theory]
    [InlineData(StoreAccess.Look)]
    [InlineData(StoreAccess.Manage)]
    public async Task Store_ThatDoesNotExist_IsNotCreatedByACommandThatRunsNothing(StoreAccess access)
    {
        await using (SweepConnection silo = await _store.OpenAsync(access))
        {
            Assert.Empty(await silo.ListAsync(default));
            Assert.Null(await silo.Sweep(Endless).FindAsync());
            await silo.Sweep(Endless).CallAsync(grain => grain.DeleteAsync());
        }

        Assert.False(Directory.Exists(_store.Root));
    }

    [Fact]
    public async Task Sweep_WhoseProcessEnded_IsCheckpointedAndNotStartedByOtherCommands()
    {
        RunStatus seen;
        await using (SweepConnection first = await _store.OpenAsync())
        {
            seen = (await (await first.StartAsync(Endless with { CheckpointSeconds = 1e9 })).ComputingAsync())
                .Active.MaxBy(run => run.Length)!;
        }

        double stored = (await _store.CheckpointAsync(Endless, 0, seen.Replica))!.Length;
        await using SweepConnection silo = await _store.OpenAsync();
        await silo.Sweep(Endless).StatusAsync();
        await (await silo.StartAsync(Studies.Short)).CompletionAsync();

        SweepStatus status = await silo.Sweep(Endless).StatusAsync();
        Assert.True(stored >= seen.Length);
        Assert.Equal((SweepState.Paused, true, 0), (status.State, status.Interrupted, status.Runs.Running));
        Assert.True(status.Progress > 0);
        Assert.Equal(stored, (await silo.Sweep(Endless).RunsAsync())[seen.Replica].Length);
    }

    [Fact]
    public async Task SecondTerminal_WhileAWriterComesAndGoes_FollowsAndPausesItsSweep()
    {
        await using SweepConnection watcher = await _store.OpenAsync(StoreAccess.Look);
        Assert.Null(await watcher.Sweep(Endless).FindAsync());
        await using (SweepConnection writer = await _store.OpenAsync())
        {
            await (await writer.StartAsync(Studies.Short)).CompletionAsync();
            await writer.StartAsync(Endless);
            await watcher.Sweep(Endless).ComputingAsync();
            await using SweepConnection manager = await _store.OpenAsync(StoreAccess.Manage);

            await manager.Sweep(Endless).CallAsync(grain => grain.PauseAsync());

            Assert.Equal(SweepState.Paused, (await writer.Sweep(Endless).StatusAsync()).State);
            Assert.All(await watcher.Sweep(Studies.Short).ResultsAsync(), result => Studies.AssertSameAsBare(Studies.Short, result));
        }

        Assert.Equal(SweepState.Paused, (await watcher.Sweep(Endless).StatusAsync()).State);
        Assert.Equal([Endless.Name, Studies.Short.Name], await watcher.ListAsync(default));
    }

    [Fact]
    public async Task SecondTerminal_AtItsFirstLook_KnowsTheTimeLeft()
    {
        await using SweepConnection writer = await _store.OpenAsync();
        SweepHandle sweep = await writer.StartAsync(Endless);
        await sweep.UntilAsync("an estimate", status => status.SecondsLeft is not null);

        await using SweepConnection manager = await _store.OpenAsync(StoreAccess.Manage);

        Assert.True((await manager.Sweep(Endless).StatusAsync()).SecondsLeft > 3600);
        await manager.Sweep(Endless).CallAsync(grain => grain.PauseAsync());
        Assert.Null((await manager.Sweep(Endless).StatusAsync()).SecondsLeft);
    }

    [Fact, Trait("Stage", "2")]
    public async Task SecondWriter_ThatNeedsASiloOfItsOwn_IsRefusedWithTheFirstOnesProcess()
    {
        await using SweepConnection first = await _store.OpenAsync();
        var sharing = new HostSettings { Data = _store.Root, Share = true, Listen = "127.0.0.1" };

        InvalidSettingsException refusal = await Assert.ThrowsAsync<InvalidSettingsException>(
            () => SweepConnection.OpenAsync(sharing, StoreAccess.Compute, "test", _store.Notices.Enqueue, default));

        Assert.Contains($"in use by process {Environment.ProcessId}", refusal.Message);
        await (await first.StartAsync(Studies.Short with { Replicas = 1 })).CompletionAsync();
    }

    [Fact]
    public async Task Writer_WhileAnotherCommandManagesTheStore_WaitsForIt()
    {
        await (await _store.OpenAsync()).DisposeAsync();
        SweepConnection manager = await _store.OpenAsync(StoreAccess.Manage);
        Task<SweepConnection> opening = _store.OpenAsync();
        await manager.ListAsync(default);
        Assert.False(opening.IsCompleted);

        await manager.DisposeAsync();

        await using SweepConnection writer = await opening;
        await (await writer.StartAsync(Studies.Short with { Replicas = 1 })).CompletionAsync();
    }
}
