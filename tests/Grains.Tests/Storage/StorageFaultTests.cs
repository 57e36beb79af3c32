using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Harness;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Grains.Tests.Storage;

public sealed class StorageFaultTests : IDisposable
{
    private const string FullDevice = "/dev/full";

    private static readonly Study Short = Studies.Short;
    private static readonly Study Longer = Short with { Cycles = 9, Samples = 100 };

    private readonly TestStore _store = new();

    public void Dispose() => _store.Dispose();

    [SkippableFact]
    public async Task FullDisk_AtARunsLastCheckpoint_PausesWithAMessageAndLosesNothing()
    {
        await _store.CompleteAsync(Short);
        string next = FillDiskFor(await _store.FileOfAsync(Short, 0, 0));
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = silo.Sweep(Short);

        await sweep.CallAsync(grain => grain.ReviseAsync(Longer));
        SweepStatus stalled = await sweep.UntilAsync("a problem", status => status.Problem is not null);

        Assert.Equal(SweepState.Running, stalled.State);
        Assert.Contains("No space left on device", stalled.Problem);
        Assert.Contains("Free some disk space", stalled.Problem);
        Assert.Equal(Short.Cycles, (await _store.CheckpointAsync(Short, 0, 0))!.Length);
        File.Delete(next);
        Assert.All(await sweep.ResultsAsync(), result => Studies.AssertSameAsBare(Longer, result));
        Assert.Null((await sweep.StatusAsync()).Problem);
    }

    [Fact]
    public async Task Outage_MidRun_StopsTheComputingUntilItIsOver()
    {
        Study study = Studies.Endless with { Replicas = 1 };
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = await silo.StartAsync(study);
        await sweep.ComputingAsync();
        string[] obstacles = [await ObstructAsync(await _store.FileOfAsync(study, 0, 0)), await ObstructAsync(_store.FileOf(study))];

        SweepStatus stalled = await sweep.UntilAsync("a halt", status => status is { Problem: not null, Active: [] });
        await Assert.ThrowsAsync<HostFailedException>(() => sweep.CallAsync(grain => grain.PauseAsync()));
        Array.ForEach(obstacles, Directory.Delete);

        await sweep.UntilAsync("progress", status => status.Problem is null && status.Progress > stalled.Progress);
        await sweep.CallAsync(grain => grain.PauseAsync());
        RunCheckpoint last = (await _store.CheckpointAsync(study, 0, 0))!;
        SweepPoint point = study.Points()[0];
        var resumed = Simulation.Restore(study.SettingsOf(point, 0), last.Simulation!);
        resumed.AdvanceTo(Math.Ceiling(last.Length) + 1);
        Assert.Equal(Studies.Digits(Studies.Bare(study, point, 0, Math.Ceiling(last.Length) + 1)), Studies.Digits(resumed.Record()));
    }

    [SkippableFact]
    public async Task Delete_OnAFullDisk_StillFreesIt()
    {
        await _store.CompleteAsync(Short);
        FillDiskFor(_store.FileOf(Short));
        await using SweepConnection silo = await _store.OpenAsync(StoreAccess.Manage);

        await silo.Sweep(Short).CallAsync(grain => grain.DeleteAsync());

        Assert.DoesNotContain(_store.Files, file => file.Contains(Short.Name));
    }

    [Fact]
    public async Task Checkpoints_TruncatedCorruptedOrGone_AreMadeUpForOnResume()
    {
        await _store.CompleteAsync(Short);
        await using (SweepConnection first = await _store.OpenAsync())
        {
            await first.Sweep(Short).CallAsync(grain => grain.ReviseAsync(Longer));
            await first.Sweep(Short).CompletionAsync();
        }

        string[] files = await Task.WhenAll(Enumerable.Range(0, 3).Select(replica => _store.FileOfAsync(Short, 0, replica)));
        File.WriteAllBytes(files[0], File.ReadAllBytes(files[0])[..100]);
        Array.ForEach([files[1], files[1] + ".previous"], file => File.WriteAllText(file, "noise"));
        Array.ForEach([files[2], files[2] + ".previous"], File.Delete);
        File.WriteAllText(_store.FileOf(Short), "");
        await using SweepConnection silo = await _store.OpenAsync();
        Assert.Equal([Short.Cycles, 0, 0], (await silo.Sweep(Short).RunsAsync())[..3].Select(run => run.Length));

        await silo.Sweep(Short).ResumeAsync();

        Assert.All(await silo.Sweep(Short).ResultsAsync(), result => Studies.AssertSameAsBare(Longer, result));
        Assert.Contains(_store.Notices, notice => notice.Contains(files[0]) && notice.Contains("damaged"));
        Assert.Contains(_store.Notices, notice => notice.Contains("starts again"));
    }

    [Fact]
    public async Task Sweep_InANewerFormat_IsRefusedByNameAndLeftAlone()
    {
        await _store.CompleteAsync(Short);
        await RaiseFormatAsync(_store.FileOf(Short));
        byte[] before = File.ReadAllBytes(_store.FileOf(Short));
        await using SweepConnection silo = await _store.OpenAsync();

        SweepRefusedException refusal = await Assert.ThrowsAsync<SweepRefusedException>(() => silo.StartAsync(Short));

        Assert.Contains($"The sweep 'short' is stored in format {RecordStore.Format + 1}", refusal.Message);
        Assert.Equal(before, File.ReadAllBytes(_store.FileOf(Short)));
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, false)]
    public async Task Run_InANewerFormat_IsHandedBackUntouchedAndNotFailed(bool inTheEnvelope, bool finished)
    {
        await _store.CompleteAsync(Short);
        string file = await _store.FileOfAsync(Short, 0, 1);
        byte[] readable = File.ReadAllBytes(file);
        await (inTheEnvelope ? RaiseFormatAsync(file) : RaiseSimulationFormatAsync(await _store.SlotAsync(Short, 0, 1)));
        byte[] newer = File.ReadAllBytes(file);
        Study study = finished ? Short : Longer;
        await using (SweepConnection silo = await _store.OpenAsync())
        {
            SweepHandle sweep = silo.Sweep(study);

            await sweep.CallAsync(grain => grain.ReviseAsync(study));

            SweepStatus stopped = await sweep.UntilAsync("a stop", status => status.State != SweepState.Running);
            Assert.Equal((SweepState.Paused, 0, 0), (stopped.State, stopped.Runs.Failed, stopped.MissingRuns));
            Assert.Contains("this version reads", stopped.Problem);
            await Assert.ThrowsAsync<SweepRefusedException>(() => sweep.CallAsync(grain => grain.ReduceAsync(Short.Points()[0])));
        }

        Assert.Equal(newer, File.ReadAllBytes(file));

        // As if by a version that reads it.
        File.WriteAllBytes(file, readable);
        await using SweepConnection updated = await _store.OpenAsync();
        await updated.Sweep(study).ResumeAsync();
        Assert.All(await updated.Sweep(study).ResultsAsync(), result => Studies.AssertSameAsBare(study, result));
    }

    [Fact]
    public async Task Checkpoint_LostWhileTheSweepRuns_IsComputedAgainBeforeItCompletes()
    {
        Study grown = Short with { Replicas = 4 };
        await _store.CompleteAsync(Short);
        string obstacle = await ObstructAsync(await _store.FileOfAsync(Short, 0, 3));
        await using SweepConnection silo = await _store.OpenAsync();
        await silo.Sweep(grown).CallAsync(grain => grain.ReviseAsync(grown));

        File.Delete(await _store.FileOfAsync(Short, 1, 0));
        Directory.Delete(obstacle);

        Assert.All(await silo.Sweep(grown).ResultsAsync(), result => Studies.AssertSameAsBare(grown, result));
    }

    private static async Task RaiseSimulationFormatAsync(RecordStore.Slot<RunCheckpoint> slot)
    {
        RunCheckpoint checkpoint = (await slot.ReadAsync())!;
        await slot.WriteAsync(checkpoint with { Simulation = [.. BitConverter.GetBytes(1000), .. checkpoint.Simulation![sizeof(int)..]] });
    }

    /// <summary>Sends the record's next copy to the device that is always full.</summary>
    private static string FillDiskFor(string file)
    {
        Skip.IfNot(File.Exists(FullDevice), $"This system has no {FullDevice} to stand for a full disk.");
        return File.CreateSymbolicLink(file + ".new", FullDevice).FullName;
    }

    /// <summary>Puts a folder where the record's next copy would be written.</summary>
    private static async Task<string> ObstructAsync(string file)
    {
        await Wait.UntilAsync($"a moment when {file} is not being written", () =>
        {
            try
            {
                return Directory.CreateDirectory(file + ".new").Exists;
            }
            catch (IOException)
            {
                return false;
            }
        });
        return file + ".new";
    }

    private async Task RaiseFormatAsync(string file)
    {
        string folder = Path.GetRelativePath(_store.Root, Path.GetDirectoryName(file)!);
        var id = GrainId.Create("record", Path.GetFileName(file));
        var state = new GrainState<Envelope>();
        await _store.Storage.ReadStateAsync(folder, id, state);
        state.State = new Envelope(RecordStore.Format + 1, "what no version of today can read"u8.ToArray());
        await _store.Storage.WriteStateAsync(folder, id, state);
    }
}
