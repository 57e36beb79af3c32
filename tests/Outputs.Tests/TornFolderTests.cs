using System.Text.Json.Nodes;
using OrleansThermostat.Client.Results;
using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Reports.Folder;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Outputs.Tests;

/// <summary>What a writer that has died or was stopped leaves in a folder, and what the next one makes of it.</summary>
public sealed class TornFolderTests : IDisposable
{
    private static readonly SweepResults Results = Sweeps.Canonical(Sweeps.FreeGas);
    private static readonly SweepResults OfAnotherSweep = Sweeps.Canonical(Sweeps.FreeGas with { Temperatures = [2] }, day: 2);

    private readonly Workspace _workspace = new();

    private string Folder => _workspace.PathOf("t");

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void LockOfAProcessThatDiedOnThisMachine_IsTakenWithoutWaiting()
    {
        string path = _workspace.Write(FolderLock.FileName, FileLock.Kernel);
        using var timeout = new CancellationTokenSource(Wait.DefaultTimeout);

        FolderLock.Acquire(_workspace.Folder, patienceInSeconds: double.PositiveInfinity, timeout.Token).Dispose();

        Assert.False(File.Exists(path));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void LockOfALivingProcessOrOfAnotherMachine_IsWaitedFor(bool isOfThisMachine)
    {
        using FolderLock? living = isOfThisMachine ? FolderLock.Acquire(_workspace.Folder) : null;
        _ = isOfThisMachine ? null : _workspace.Write(FolderLock.FileName, $"{FileLock.Kernel}-2");
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(0.2));

        Assert.Throws<OperationCanceledException>(() => FolderLock.Acquire(_workspace.Folder, double.PositiveInfinity, stop.Token));
    }

    [Fact]
    public void StagingOfADeadWriter_IsRemoved_AndTheUsersHiddenFolderStays()
    {
        _workspace.Write("t/.ab2de4gh.xy1.tmp/plots/energy.svg", "");
        _workspace.Write("t/.notes.tmp/mine", "");

        OutputFolder.Write(Results, Folder);

        Assert.Equal([".notes.tmp"], Names("t").Where(name => name.StartsWith('.')));
    }

    [Fact]
    public async Task Stop_WhileTheFilesAreStaged_LeavesTheFolderAsItWas()
    {
        using var stop = new CancellationTokenSource();
        using var hold = new ManualResetEventSlim();
        var reached = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var stall = JsonValue.Create(new Stall(() => reached.TrySetResult() && hold.Wait(Wait.DefaultTimeout)));
        SweepResults stalling = SweepResults.Of(Results.Status!, [], (_, _) => new StudyText(new() { ["stall"] = stall }, ""));
        Task writing = Task.Run(() => OutputFolder.Write(stalling, Folder, stop: stop.Token));
        await reached.Task.WaitAsync(Wait.DefaultTimeout);

        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => writing.WaitAsync(Wait.DefaultTimeout));
        hold.Set();
        Assert.Empty(Names("t"));
    }

    [Fact]
    public void OutputsWithoutTheirReferences_SaySoUntilTheWholeOnesFollow()
    {
        OutputFolder.Write(SweepResults.WithoutReferences(Results.Status!, [], StudyQuotation.Of), Folder);
        Assert.Equal(IncompleteMark.WithoutReferences, IncompleteMark.In(Folder));

        Assert.Null(OutputFolder.Write(Results, Folder));
        Assert.Null(IncompleteMark.In(Folder));
    }

    [Fact]
    public void TornOutputsOfAnotherSweep_TakeTheirMarkAside()
    {
        OutputFolder.Write(OfAnotherSweep, Folder);
        IncompleteMark.Put(Folder, IncompleteMark.Torn);

        OutputFolder.Write(Results, Folder);

        Assert.Equal((null, IncompleteMark.Torn), (IncompleteMark.In(Folder), IncompleteMark.In($"{Folder}.1")));
    }

    [Fact]
    public void OutputsThatWereHalfMovedAside_AreJoinedByTheRest()
    {
        OutputFolder.Write(OfAnotherSweep, Folder);
        string[] earlier = Names("t");
        IncompleteMark.Put(Directory.CreateDirectory($"{Folder}.1").FullName, IncompleteMark.HalfMoved);
        IncompleteMark.Put(Folder, IncompleteMark.Torn);
        File.Move(_workspace.PathOf("t/summary.csv"), _workspace.PathOf("t.1/summary.csv"));

        OutputFolder.Write(Results, Folder);

        Assert.Equal(["t", "t.1"], Names(""));
        Assert.Equal(earlier, Names("t.1"));
    }

    [Fact]
    public void OutputsThatWereAllMovedAside_LoseTheirMark()
    {
        OutputFolder.Write(OfAnotherSweep, $"{Folder}.1");
        string[] earlier = Names("t.1");
        IncompleteMark.Put($"{Folder}.1", IncompleteMark.HalfMoved);
        IncompleteMark.Put(Directory.CreateDirectory(Folder).FullName, IncompleteMark.Torn);

        OutputFolder.Write(Results, Folder);

        Assert.Equal(["t", "t.1"], Names(""));
        Assert.Equal(earlier, Names("t.1"));
    }

    private string[] Names(string folder) =>
        [.. new DirectoryInfo(_workspace.PathOf(folder)).GetFileSystemInfos().Select(entry => entry.Name).Order()];

    /// <summary>A value that holds up the file into which it is written.</summary>
    private sealed class Stall(Func<bool> wait)
    {
        public bool IsOver => wait();
    }
}
