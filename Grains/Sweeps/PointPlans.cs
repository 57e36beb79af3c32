using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>The plans of all points of a sweep, in the order of its study.</summary>
/// <remarks>Plans are nearly alike and the sweep's record is written every few seconds, so they are stored as compressed JSON.</remarks>
[GenerateSerializer, Immutable, Alias("PointPlans")]
internal sealed partial class PointPlans
{
    [Id(0)] private readonly byte[] _packed;

    [NonSerialized] private PointPlan[]? _all;

    private PointPlans(PointPlan[] all)
    {
        using var packed = new MemoryStream();
        using (var packing = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            JsonSerializer.Serialize(
                packing, Array.ConvertAll(all, plan => new Stored(plan.Point.Values, plan.Run)), Context.Default.StoredArray);
        }

        (_packed, _all) = (packed.ToArray(), all);
    }

    public IReadOnlyList<PointPlan> All => _all ??= Unpack();

    /// <summary>
    /// Plans the points that are new, off the caller's scheduler. A point that has a plan keeps it, derived values and all.
    /// </summary>
    public static Task<PointPlans> OfAsync(Study study, PointPlans? earlier) => Task.Run(() =>
    {
        Dictionary<SweepPoint, PointPlan> kept = (earlier?.All ?? []).ToDictionary(plan => study.AsGiven(plan.Point));
        return new PointPlans(
            [.. study.Points().Select(point => kept.GetValueOrDefault(study.AsGiven(point)) ?? PointPlan.Of(study, point))]);
    });

    private PointPlan[] Unpack()
    {
        using var unpacking = new ZLibStream(new MemoryStream(_packed), CompressionMode.Decompress);
        return Array.ConvertAll(
            JsonSerializer.Deserialize(unpacking, Context.Default.StoredArray)!,
            stored => new PointPlan(SweepPoint.Empty with { Values = stored.Values }, stored.Run));
    }

    private sealed record Stored(IReadOnlyDictionary<string, string> Values, string? Run);

    [JsonSerializable(typeof(Stored[]))]
    private sealed partial class Context : JsonSerializerContext;
}
