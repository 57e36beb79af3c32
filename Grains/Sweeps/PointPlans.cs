using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>The plans of a sweep's points, as the sweep's record stores them.</summary>
/// <remarks>
/// A point is one combination of a study's swept values, and its plan is all that its runs go by. A sweep can have thousands of nearly
/// equal plans, so they are compressed.
/// </remarks>
[GenerateSerializer, Immutable, Alias("PointPlans")]
internal sealed partial class PointPlans
{
    // This is what is stored: a JSON array of entries, compressed with zlib.
    [Id(0)] private readonly byte[] _packed;

    // These are null in an object that Orleans has read, until they are first needed.
    [NonSerialized] private Entry[]? _entries;
    [NonSerialized] private string[]? _keys;

    /// <param name="current">The points of the sweep's study, in its order.</param>
    /// <param name="setAside">The points that an edit took out of the study. Their work is kept, in case they are named again.</param>
    public PointPlans(IEnumerable<PointPlan> current, IEnumerable<PointPlan> setAside)
    {
        _entries =
        [
            .. current.Select(plan => Entry.Of(plan, isSetAside: false)),
            .. setAside.Select(plan => Entry.Of(plan, isSetAside: true)),
        ];
        _packed = Pack(_entries);
    }

    public IEnumerable<PointPlan> Current => Entries.Where(entry => !entry.IsSetAside).Select(entry => entry.ToPlan());

    public IEnumerable<PointPlan> SetAside => Entries.Where(entry => entry.IsSetAside).Select(entry => entry.ToPlan());

    /// <summary>The <see cref="PointPlan.Key"/>s of the current points, and then of those that are set aside.</summary>
    public string[] Keys => _keys ??= [.. Current.Concat(SetAside).Select(plan => plan.Key)];

    // Two threads may both unpack, which does no harm.
    private Entry[] Entries => _entries ??= Unpack(_packed);

    private static byte[] Pack(Entry[] entries)
    {
        using var packed = new MemoryStream();
        using (var packing = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            JsonSerializer.Serialize(packing, entries, Context.Default.EntryArray);
        }

        return packed.ToArray();
    }

    private static Entry[] Unpack(byte[] packed)
    {
        using var unpacking = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonSerializer.Deserialize(unpacking, Context.Default.EntryArray)!;
    }

    /// <summary>One point in the JSON. The names in quotes are a stored format.</summary>
    /// <param name="Values">The point's swept values, by their keys.</param>
    /// <param name="Run">
    /// The settings of its runs, which are JSON themselves. They hold the first replica's seed, and the others differ only in that.
    /// Where it is null, the point's grain makes them from the study, with the defaults that the sweep began with.
    /// </param>
    /// <param name="StoredAs">The key of its checkpoints, where that is not the one that its values give.</param>
    /// <param name="IsSetAside">Whether the study no longer has it.</param>
    private sealed record Entry(
        [property: JsonPropertyName("Values")] IReadOnlyDictionary<string, string> Values,
        [property: JsonPropertyName("Run")] string? Run,
        [property: JsonPropertyName("StoredAs")] string? StoredAs,
        [property: JsonPropertyName("IsSetAside")] bool IsSetAside)
    {
        public static Entry Of(PointPlan plan, bool isSetAside) => new(plan.Point.Values, plan.Run, plan.StoredAs, isSetAside);

        public PointPlan ToPlan() => new(SweepPoint.Empty with { Values = Values }, Run) { StoredAs = StoredAs };
    }

    [JsonSerializable(typeof(Entry[]))]
    private sealed partial class Context : JsonSerializerContext;
}
