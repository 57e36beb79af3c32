using System.IO.Compression;
using System.Runtime.InteropServices;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>The progress of many points in a few bytes. Apart from those under way, they stand at only a few different lengths.</summary>
/// <param name="PlansKey">That of the <see cref="PlannedStudy"/> whose points these are.</param>
/// <param name="Kinds">Each different record once.</param>
/// <param name="Places">For each of the <see cref="PointPlans.Keys"/>, its kind's number from 1 or else 0: a varint each, in zlib.</param>
[GenerateSerializer, Immutable, Alias("PackedPoints")]
internal sealed record PackedPoints(
    [property: Id(0)] string PlansKey, [property: Id(1)] PointRecord[] Kinds, [property: Id(2)] byte[] Places)
{
    private static readonly EqualityComparer<PointRecord> ByContent = EqualityComparer<PointRecord>.Create(
        (one, other) => (one!.Check, one.Met) == (other!.Check, other.Met) && one.Replicas.AsSpan().SequenceEqual(other.Replicas),
        record => record.Replicas.Aggregate(record.Check.GetHashCode(), (hash, span) => HashCode.Combine(hash, span)));

    public static PackedPoints Of(string plansKey, IEnumerable<PointRecord?> records)
    {
        Dictionary<PointRecord, int> numbers = new(ByContent);
        int NumberOf(PointRecord record)
        {
            ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, record, out bool isKnown);
            return number = isKnown ? number : numbers.Count;
        }

        using var places = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new ZLibStream(places, CompressionLevel.Optimal))))
        {
            foreach (PointRecord? record in records)
            {
                writer.Write7BitEncodedInt(record is null ? 0 : NumberOf(record));
            }
        }

        return new(plansKey, [.. numbers.OrderBy(kind => kind.Value).Select(kind => kind.Key)], places.ToArray());
    }

    public Dictionary<string, PointRecord> Unpack(string[] keys)
    {
        using var reader = new BinaryReader(new BufferedStream(new ZLibStream(new MemoryStream(Places), CompressionMode.Decompress)));
        return keys.Select(key => (Key: key, Number: reader.Read7BitEncodedInt()))
            .Where(point => point.Number > 0).ToDictionary(point => point.Key, point => Kinds[point.Number - 1]);
    }
}
