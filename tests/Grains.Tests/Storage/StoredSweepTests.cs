using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using OrleansThermostat.Grains.Compute;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Points;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Sweeps;
using OrleansThermostat.Harness;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Units;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Grains.Tests.Storage;

/// <summary>Every version must open and finish the sweeps that earlier ones left, on any processor.</summary>
/// <remarks>
/// Never change a folder in Fixtures. When a new stored format is released, add one:
/// NEW_FIXTURE=format-5 dotnet test tests/Grains.Tests --filter ByThisVersion
/// </remarks>
public sealed class StoredSweepTests : IDisposable
{
    private const int Finished = 0;
    private const int HalfDone = 1;
    private const int Unstarted = 2;

    private static readonly string Fixtures = Repository.PathOf("tests/Grains.Tests/Fixtures");
    private static readonly Study Study = Studies.Short with { Name = "half", Temperatures = [10], Cycles = 2, Samples = 70 };

    /// <summary>The sweep of the fixtures from format 2 on.</summary>
    private static readonly Study Dot = Study with
    {
        Methods = ["none", "correlated"],
        Temperatures = [4],
        Dimensions = [2],
        Species = [[1, 1]],
        Coulombs = [1],
    };

    private readonly TestStore _store = new();

    public static TheoryData<string> Formats =>
        [.. Directory.GetDirectories(Fixtures, "format-?").Select(folder => Path.GetFileName(folder))];

    public void Dispose() => _store.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public Task Sweep_LeftHalfFinishedByAnEarlierVersion_IsFinished(string fixture)
    {
        Copy(Path.Combine(Fixtures, fixture), _store.Root);
        return AssertFinishesAsync(fixture switch
        {
            "format-1" => Study.AsStoredIn(format: 1) with { Strengths = [3e4] },
            "format-2" => Dot.AsStoredIn(format: 2),
            "format-3" => Dot.AsStoredIn(format: 3),
            _ => Dot,
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Sweep_LeftHalfFinishedByThisVersion_IsFinished(bool dot)
    {
        await LeaveHalfFinishedAsync(dot ? Dot : Study);
        if (dot && Environment.GetEnvironmentVariable("NEW_FIXTURE") is { Length: > 0 } name)
        {
            Copy(_store.Root, Path.Combine(Fixtures, name));
        }

        await AssertFinishesAsync(dot ? Dot : Study);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Checkpoint_OfAnyFormat_IsRefusedAtAnotherTemperature(string fixture)
    {
        Copy(Path.Combine(Fixtures, fixture), _store.Root);
        Study study = (await SweepRecord.In(_store.Records, Study.Name).ReadAsync())!.Plan.Study;
        byte[] checkpoint = (await _store.CheckpointAsync(study, point: 1, Finished))!.Simulation!;
        RunSettings other = study.SettingsOf(study.Points()[1], Finished) with { Temperature = 0.6 };

        Assert.Contains("Temperature", Assert.Throws<InvalidDataException>(() => Simulation.Restore(other, checkpoint)).Message);
    }

    /// <summary>A program that fills in its defaults now gets the soft guide's, and must still find its old checkpoints.</summary>
    [Fact]
    public async Task Checkpoint_OfFormat2_GoesOnWithThePlainGuide_UnderTodaysDefaults()
    {
        Copy(Path.Combine(Fixtures, "format-2"), _store.Root);
        Study study = (await SweepRecord.In(_store.Records, Study.Name).ReadAsync())!.Plan.Study;
        byte[] checkpoint = (await _store.CheckpointAsync(study, point: 1, HalfDone))!.Simulation!;
        RunSettings then = study.SettingsOf(study.Points()[1], HalfDone);
        byte[] Finished(RunSettings settings)
        {
            var run = Simulation.Restore(settings, checkpoint);
            run.AdvanceTo(study.Samples);
            return run.Save();
        }

        Assert.Equal(Finished(then), Finished((then with { Walk = new(), LabelWidth = null }).WithDefaults()));
    }

    /// <summary>Another mass stands for other constants: from the same study, they would derive another λ, and so another point.</summary>
    [Fact]
    public async Task Points_KeepTheValuesThatWereDerivedForThem_AlsoWhenTheSweepGrows()
    {
        Study study =
            Dot with { Methods = ["collapse"], Units = UnitSystem.Electronic, Mass = 0.067, Coulombs = [], Permittivities = [12.4] };
        await _store.CompleteAsync(study);
        RecordStore.Slot<SweepRecord> slot = SweepRecord.In(_store.Records, study.Name);
        SweepRecord record = (await slot.ReadAsync())!;
        await slot.WriteAsync(record with { Plan = record.Plan with { Study = study with { Mass = 0.0670001 } } });

        await using SweepConnection silo = await _store.OpenAsync();
        await silo.Sweep(study).CallAsync(grain => grain.ExtendAsync(study with { Temperatures = [4, 5] }));
        PointResult[] results = await silo.Sweep(study).ResultsAsync();

        Assert.Equal(2, results.Length);
        Assert.Equal(study.Points()[0], results[0].Point);
        Studies.AssertSameAsBare(study, results[0]);
    }

    [Fact]
    public async Task Format1Sweep_WhoseUnsealedRecordIsSwappedForACheckpoint_IsDamagedAndCanBeDeleted()
    {
        Copy(Path.Combine(Fixtures, "format-1"), _store.Root);
        await _store.CompleteAsync(Study with { Name = "Half", Replicas = 1 });
        string namesakes = Path.GetDirectoryName(await _store.FileOfAsync(Study with { Name = "Half" }, 0, 0))!;
        File.Copy(await _store.FileOfAsync(Study, 0, Finished), _store.FileOf(Study), overwrite: true);
        await using SweepConnection silo = await _store.OpenAsync();

        Assert.Contains("cannot be read", (await Assert.ThrowsAsync<HostFailedException>(silo.Sweep(Study).FindAsync)).Message);
        await silo.Sweep(Study).CallAsync(grain => grain.DeleteAsync());

        Assert.Equal(["Half"], await silo.ListAsync(default));
        Assert.Equal([namesakes], Directory.GetDirectories(Path.Combine(_store.Root, "runs")));
    }

    private static void Copy(string from, string to)
    {
        // The records alone, without their previous copies and the lock.
        foreach (string file in Directory.GetFiles(from, "*", SearchOption.AllDirectories)
            .Where(file => !Path.HasExtension(file) && Path.GetDirectoryName(file) != from))
        {
            string target = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(file, target);
        }
    }

    /// <summary>The store as a kill leaves it, with the coordinator's notes behind the runs.</summary>
    private async Task LeaveHalfFinishedAsync(Study study)
    {
        await _store.CompleteAsync(study with { Replicas = 2, Cycles = 1, Samples = 60 });
        RecordStore.Slot<SweepRecord> slot = SweepRecord.In(_store.Records, study.Name);
        SweepRecord record = (await slot.ReadAsync())!;
        record = record with { Plan = record.Plan with { Study = study, State = SweepState.Running, Ended = null } };
        await slot.WriteAsync(record);

        using ServiceProvider services = new ServiceCollection().AddMetrics().BuildServiceProvider();
        using var threads = new ComputeThreads(0);
        var telemetry = new Telemetry(services.GetRequiredService<IMeterFactory>(), threads);
        foreach ((int index, SweepPoint point) in study.Points().Index())
        {
            RunOrder order = new SweepProgress(record).OrderFor(new RunId(point.Key, Finished));
            RecordStore.Slot<RunCheckpoint> run = await _store.SlotAsync(study, index, Finished);
            var computation = new RunComputation(order, (await run.ReadAsync())!, "", telemetry);
            computation.Advance(Timeout.InfiniteTimeSpan, default);
            await run.WriteAsync(computation.Checkpoint());

            // A fixture names no machine, as a point's cached result would.
            RecordStore.Slot<PointFile.Content> ofPoint =
                _store.Records.Open<PointFile.Content>(record.Plan.Id.PointsFolder, point.Key, "");
            await ofPoint.WriteAsync(new((await ofPoint.ReadAsync())!.Run));
            foreach (int replica in new[] { Finished, HalfDone })
            {
                run = await _store.SlotAsync(study, index, replica);
                await run.WriteAsync((await run.ReadAsync())! with { Silo = "earlier", Machines = ["earlier"] });
            }
        }
    }

    private async Task AssertFinishesAsync(Study study)
    {
        RunCheckpoint?[][] before = await Task.WhenAll(study.Points().Select((_, point) =>
            Task.WhenAll(new[] { Finished, HalfDone, Unstarted }.Select(replica => _store.CheckpointAsync(study, point, replica)))));
        await using SweepConnection silo = await _store.OpenAsync();
        SweepHandle sweep = silo.Sweep(study);
        Assert.Equal([study.Name], await silo.ListAsync(default));
        Assert.Equal(Studies.Digits(study), Studies.Digits((await sweep.StatusAsync()).Study));

        await sweep.ResumeAsync();

        foreach ((int index, PointResult result) in (await sweep.ResultsAsync()).Index())
        {
            (RunCheckpoint finished, RunCheckpoint half) = (before[index][Finished]!, before[index][HalfDone]!);
            Assert.Null(before[index][Unstarted]);
            Assert.All(result.Runs, run => Assert.Equal(RunState.Completed, run.Status.State));
            Assert.Equal(Studies.Digits(finished), Studies.Digits(await _store.CheckpointAsync(study, index, Finished)));

            var continued = Simulation.Restore(study.SettingsOf(result.Point, HalfDone), half.Simulation!);
            Assert.Equal(half.Length, continued.Length, 1e-9);
            Assert.Equal(half.MeanEnergy!.Value, continued.MeanEnergy!.Value, 1e-12);
            continued.AdvanceTo(study.LengthOf(result.Point));
            Assert.Equal(Studies.Digits(continued.Record().Trace.Final), Studies.Digits(result.Runs[HalfDone].Final));
            Assert.Contains("earlier", result.Runs[HalfDone].Machines);

            FermionSystem system = study.SystemOf(result.Point);
            double fermions = system.Species.Count * result.Averages!.Occupations
                .Select((occupation, shell) => FreeGas.ShellSize(system.Dimensions, shell) * occupation.Mean).Sum();
            Assert.Equal(2, fermions, 1e-2);
        }

        Assert.Empty(_store.Notices);
    }
}
