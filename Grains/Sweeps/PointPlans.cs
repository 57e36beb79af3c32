using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>The plans of all points of a sweep, in the order of its study, and of those that the study has set aside.</summary>
/// <remarks>Plans are nearly alike and the sweep's record is written every few seconds, so they are stored as compressed JSON.</remarks>
[GenerateSerializer, Immutable, Alias("PointPlans")]
internal sealed partial class PointPlans
{
    [Id(0)] private readonly byte[] _packed;

    [NonSerialized] private Stored[]? _stored;

    private PointPlans(IEnumerable<PointPlan> current, IEnumerable<PointPlan> setAside)
    {
        _stored = [.. current.Select(plan => Stored.Of(plan, isSetAside: false)), .. setAside.Select(plan => Stored.Of(plan, true))];
        using var packed = new MemoryStream();
        using (var packing = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            JsonSerializer.Serialize(packing, _stored, Context.Default.StoredArray);
        }

        _packed = packed.ToArray();
    }

    public IEnumerable<PointPlan> Current => Unpacked.Where(stored => !stored.IsSetAside).Select(stored => stored.ToPlan());

    private Stored[] Unpacked
    {
        get
        {
            using var unpacking = new ZLibStream(new MemoryStream(_packed), CompressionMode.Decompress);
            return _stored ??= JsonSerializer.Deserialize(unpacking, Context.Default.StoredArray)!;
        }
    }

    /// <summary>Plans a new sweep, off the caller's scheduler.</summary>
    public static Task<PointPlans> OfAsync(Study study) =>
        Task.Run(() => new PointPlans(study.Points().Select(point => PointPlan.Of(study, point)), []));

    /// <summary>The same for a changed study. A point that the sweep has had keeps its plan, its derived values and its runs.</summary>
    public static Task<PointPlans> OfAsync(Study study, SweepPlan earlier) => Task.Run(() =>
    {
        PointPlan[] had =
        [
            .. earlier.Points?.Unpacked.Select(stored => stored.ToPlan())
                ?? earlier.Study.Points().Select(point => PointPlan.Of(earlier.Study, point)),
        ];
        var known = new KnownPoints(earlier.Study, had.Skip(earlier.Study.Points().Count));
        HashSet<string> taken = [.. had.Select(plan => plan.Key)];
        PointPlan[] current = [.. study.Points().Select(point => Under(known.IndexOf(study, point) is { } at ? had[at] : null, point))];

        // One that cannot run has no work to keep.
        return new PointPlans(
            current, had.ExceptBy(current.Select(plan => plan.Key), plan => plan.Key).Where(plan => plan.Run is not null));

        PointPlan Under(PointPlan? plan, SweepPoint point)
        {
            point = SweptKeys.All.Where(key => key.DerivedAt(study.At(point), point) is not null && plan?.Point[key.Name] is not null)
                .Aggregate(point, (kept, key) => kept.With(key, plan!.Point[key.Name]));
            string key = plan?.Key ?? Enumerable.Range(0, int.MaxValue).Select(twin => $"{point.Key}{twin:#}").First(taken.Add);
            return (plan ?? PointPlan.Of(study, point)) with { Point = point, StoredAs = key == point.Key ? null : key };
        }
    });

    private sealed record Stored(IReadOnlyDictionary<string, string> Values, string? Run, string? StoredAs, bool IsSetAside)
    {
        public static Stored Of(PointPlan plan, bool isSetAside) => new(plan.Point.Values, plan.Run, plan.StoredAs, isSetAside);

        public PointPlan ToPlan() => new(SweepPoint.Empty with { Values = Values }, Run) { StoredAs = StoredAs };
    }

    [JsonSerializable(typeof(Stored[]))]
    private sealed partial class Context : JsonSerializerContext;
}
