using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;
using OrleansThermostat.Silo.Embedded;
using OrleansThermostat.Silo.Ownership;

namespace OrleansThermostat.Grains.Tests.Hosting;

/// <summary>Who writes a store, where the file system's locks say nothing or the wrong thing.</summary>
public sealed class ClaimTests : IDisposable
{
    private static readonly DateTime Yesterday = DateTime.UtcNow.AddDays(-1);

    private readonly TestStore _store = new();
    private readonly ManualClock _clock = new();

    private StoreFolder Folder => new(_store.Root);

    public void Dispose() => _store.Dispose();

    [Fact]
    public void Claims_MadeAtOnceOverALapsedOne_HaveExactlyOneWinner()
    {
        const int Rivals = 4;
        using var start = new Barrier(Rivals);
        Claim lapsed = Claim.TryMake(Folder.ClaimFolder, lockWorks: false)!;
        for (int round = 0; round < 50; round++)
        {
            var claims = new Claim?[Rivals];
            Thread[] rivals = [.. Enumerable.Range(0, Rivals).Select(rival => new Thread(() =>
            {
                start.SignalAndWait();
                lapsed.Remove();
                claims[rival] = Claim.TryMake(Folder.ClaimFolder, lockWorks: false);
            }))];
            Array.ForEach(rivals, rival => rival.Start());
            Array.ForEach(rivals, rival => rival.Join());
            lapsed = Assert.Single(claims.OfType<Claim>());
        }

        Assert.Equal([lapsed.Path], _store.Files);
    }

    [Fact, Trait("Stage", "2")]
    public async Task Store_OfANodeThatDiedHoldingItsLock_IsTakenOver()
    {
        File.SetLastWriteTimeUtc(PlantForeignWriter(), Yesterday);
        using FileLock? stuck = FileLock.TryTake(Folder.LockFile);
        Assert.Null(Folder.Owner);

        await _store.CompleteAsync(Studies.Short with { Replicas = 1 });

        Assert.Contains(_store.Notices, notice => notice.Contains("process 77 on node9, gives no sign of life"));
        Assert.False(Directory.Exists(Folder.ClaimFolder));
    }

    [Fact]
    public void Store_WhoseWriterFallsSilent_IsTakenOverAfterHalfAMinute()
    {
        // A heartbeat from tomorrow looks fresh however long this test takes.
        File.SetLastWriteTimeUtc(PlantForeignWriter(), DateTime.UtcNow.AddDays(1));
        var succession = new Succession(Folder, _clock);
        Assert.Null(succession.TryTakeOver());

        _clock.Advance(TimeSpan.FromSeconds(29));
        Assert.Null(succession.TryTakeOver());
        _clock.Advance(TimeSpan.FromSeconds(2));

        using StoreWriter? writer = succession.TryTakeOver();
        Assert.NotNull(writer);
    }

    [Fact]
    public void Store_OfALiveNodeWhoseClockIsADayBehind_IsNotTakenOver()
    {
        string claim = PlantForeignWriter();
        var succession = new Succession(Folder, _clock);

        // For longer than a claim of that age is watched when it is silent.
        for (int beat = 0; beat < 8; beat++)
        {
            File.SetLastWriteTimeUtc(claim, Yesterday.AddSeconds(beat));
            Assert.Null(succession.TryTakeOver());
            _clock.Advance(Claim.BeatPeriod / 2);
        }

        Assert.Null(succession.Doubted);
    }

    [Fact]
    public async Task Writer_WhoseStoreWasTakenOver_SaysSoAndWritesNoMore()
    {
        Dictionary<string, string> before;
        await using (SweepConnection silo = await _store.OpenAsync(threads: 1))
        {
            SweepHandle sweep = await silo.StartAsync(Studies.Endless);
            await sweep.ComputingAsync();

            Claim.In(Folder.ClaimFolder)!.Remove();
            PlantForeignWriter();

            HostFailedException end = await Assert.ThrowsAsync<HostFailedException>(() => sweep.UntilAsync("the end", _ => false));
            Assert.Contains("another process took it over", end.Message);
            before = Contents();
        }

        Assert.Equal(before, Contents());

        // A draft that was begun in time is never renamed.
        Dictionary<string, string> Contents() => _store.Files.Where(file => Path.GetExtension(file) != ".new" && file != Folder.LockFile)
            .ToDictionary(file => file, file => Convert.ToBase64String(File.ReadAllBytes(file)));
    }

    [SkippableFact, Trait("Stage", "2")]
    public async Task Sweep_WhoseWritersPipeIsInAnotherTemporaryFolder_IsFollowedInItsFiles()
    {
        Skip.If(OperatingSystem.IsWindows());
        await using SweepConnection writer = await _store.OpenAsync(threads: 1);
        File.Delete(Folder.Pipe);
        await writer.StartAsync(Studies.Endless);
        await using SweepConnection watcher = await _store.OpenAsync(StoreAccess.Look);
        SweepHandle seen = watcher.Sweep(Studies.Endless);

        Assert.Equal(SweepState.Running, (await seen.StatusAsync()).State);
        Assert.Equal(Environment.MachineName, (await seen.ComputingAsync()).Active[0].Silo);
        Assert.Contains(_store.Notices, notice => notice.Contains($"process {Environment.ProcessId} on {Environment.MachineName}"));
        await writer.Sweep(Studies.Endless).CallAsync(grain => grain.CancelAsync());
        await seen.UntilAsync("the cancellation", status => status.State == SweepState.Cancelled);
    }

    private string PlantForeignWriter()
    {
        string claim = Path.Combine(Directory.CreateDirectory(Folder.ClaimFolder).FullName, "foreign");
        File.WriteAllText(claim, "node9\n77\nnode9 its-boot\n");
        File.WriteAllText(Path.Combine(_store.Root, "owner"), "node9\n77\n/tmp/its-pipe\n");
        return claim;
    }

    private sealed class ManualClock : TimeProvider
    {
        private TimeSpan _elapsed;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => _elapsed.Ticks;

        public void Advance(TimeSpan time) => _elapsed += time;
    }
}
