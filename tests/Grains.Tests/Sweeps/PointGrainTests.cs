using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Points;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Physics.Units;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Grains.Tests.Sweeps;

public sealed class PointGrainTests : IDisposable
{
    private static readonly Study Small = Studies.Short;

    private static readonly Study Large = Small with
    {
        Name = "large",
        Methods = ["collapse"],
        Fermions = [1],
        Temperatures = [.. Enumerable.Range(0, 110).Select(step => 4 + 0.01 * step)],
        Replicas = 1,
        Samples = 60,
    };

    private readonly TestStore _store = new();

    public void Dispose() => _store.Dispose();

    /// <summary>The checkpoints are overwritten with zeros behind the listing's back, so any reading would find them damaged.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Results_OfAnUnchangedSweep_NeedNoCheckpointsContent_AndYetALostOneIsNoticed(bool isLarge)
    {
        Study study = isLarge ? Large : Small;
        await _store.CompleteAsync(study);
        SweepId id = await _store.IdAsync(study);
        foreach (FileInfo file in new DirectoryInfo(Path.Combine(_store.Root, id.Folder)).GetFiles())
        {
            DateTime written = file.LastWriteTimeUtc;
            File.WriteAllBytes(file.FullName, new byte[file.Length]);
            File.SetLastWriteTimeUtc(file.FullName, written);
        }

        await using SweepConnection reader = await _store.OpenAsync(StoreAccess.Look);
        SweepHandle sweep = reader.Sweep(study);
        Assert.All(await sweep.ResultsAsync(), result => Studies.AssertSameAsBare(study, result));

        File.Delete(await _store.FileOfAsync(study, point: 1, replica: 0));
        Assert.True((await sweep.CallAsync(grain => grain.ReduceAsync(study.Points()[1]))).Runs[0].IsMissing);
        Assert.Equal(SweepState.Paused, (await sweep.StatusAsync()).State);
    }

    [Fact]
    public async Task Points_AreOneRecordEach_WhichMayBeLost_AndGoWithTheSweep()
    {
        await _store.CompleteAsync(Large);
        string points = Path.Combine(_store.Root, (await _store.IdAsync(Large)).PointsFolder);
        Assert.Equal(Large.Temperatures.Length, (await _store.Records.KeysAsync(Path.GetRelativePath(_store.Root, points))).Count);
        Directory.Delete(points, recursive: true);

        await using SweepConnection silo = await _store.OpenAsync();
        Study grown = Large with { Replicas = 2 };
        await silo.Sweep(Large).CallAsync(grain => grain.ReviseAsync(grown));
        Assert.All(await silo.Sweep(Large).ResultsAsync(), result => Studies.AssertSameAsBare(grown, result));

        await silo.Sweep(Large).CallAsync(grain => grain.DeleteAsync());
        Assert.DoesNotContain(_store.Files, file => Path.GetRelativePath(_store.Root, file).Contains("large-", StringComparison.Ordinal));
    }

    /// <summary>A property that the cache leaves out fails here, also where a real result mostly has its default.</summary>
    [Fact]
    public void Cache_OfAResultWithEveryPropertySet_GivesItBack()
    {
        var plan = new PointPlan(Small.Points()[0]);
        int next = 0;
        object? Any(Type type)
        {
            type = Nullable.GetUnderlyingType(type) ?? type;
            if ((type.GetElementType() ?? type.GenericTypeArguments.FirstOrDefault()) is { } item)
            {
                var items = Array.CreateInstance(item, 2);
                Array.ForEach([0, 1], index => items.SetValue(Any(item), index));
                return items;
            }

            return type == typeof(PointPlan) ? plan
                : type == typeof(SweepPoint) ? plan.Point
                : type.IsEnum ? Enum.ToObject(type, 0)
                : type.IsPrimitive || type == typeof(string) ? Convert.ChangeType(++next, type, CultureInfo.InvariantCulture)
                : Filled(RuntimeHelpers.GetUninitializedObject(type));
        }

        object Filled(object blank)
        {
            FieldInfo[] fields = blank.GetType().GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
            Array.ForEach(fields, field => field.SetValue(blank, Any(field.FieldType)));
            return blank;
        }

        // Only whole runs are cached, and their ids follow from the plan.
        var filled = (PointReduction)Any(typeof(PointReduction))!;
        StoredRun Whole(StoredRun run) => new(new(plan.Key, run.Result.Status.Replica), run.Mark, run.Result with { IsMissing = false });
        filled = filled with { Runs = Array.ConvertAll(filled.Runs, Whole) };

        Assert.Equal(Studies.Digits(filled), Studies.Digits(ReductionBytes.Read(ReductionBytes.Of(filled), plan)));
    }

    [Fact]
    public void Plan_FromTheStudyThatAnOrderCarries_IsThatFromTheWholeStudy()
    {
        Study dot = new() { Units = UnitSystem.Electronic, Mass = 0.067, Omega = 3, Dimensions = [2], Permittivities = [12.4] };
        Study[] studies =
        [
            Small,
            dot with { Species = [[2, 1]], Temperatures = [0, 1] },
            (dot with { Particles = [2], Temperatures = [1] }).With("system.omega", 3, 4).With("system.omega_y", 5),
            (dot with { Species = [[1, 1]], Temperatures = [1], LabelWidths = [0.7] }).With("system.field", 2)
                with { Typed = new() { ["collapse.width"] = new("nm", "\"14 nm\"") { IsPhysical = true } } },
        ];

        Assert.All(studies, study => Assert.All(study.Points(), point =>
            Assert.Equal(Assert.IsType<string>(PointPlan.Of(study, point).Run), PointPlan.Of(study.ForOnly(point), point).Run)));
    }
}
