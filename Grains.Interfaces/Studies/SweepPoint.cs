using System.Text.Json.Nodes;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>One combination of a study's swept values. Two points are equal if their values are.</summary>
[GenerateSerializer, Immutable, Alias("SweepPoint")]
public sealed partial record SweepPoint
{
    private SweepPoint()
    {
    }

    /// <summary>By the names of <see cref="SweptKeys"/>, as texts that read back exactly. A key that does not apply is absent.</summary>
    [Id(0)] public IReadOnlyDictionary<string, string> Values { get; init; } = new Dictionary<string, string>();

    /// <summary>Names the point by its values, so that it stays the same when a sweep gains other points.</summary>
    public string Key => PointIdentity.KeyOf(this);

    internal static SweepPoint Empty { get; } = new();

    internal Method SamplingMethod => Physics.Thermostats.Method.Named(Method);

    /// <summary>A string, a double or an array of int; null if the point lacks the key.</summary>
    internal object? this[string key] => Values.TryGetValue(key, out string? text) ? SweptValue.Read(text) : null;

    /// <summary>The seed of one replica: an independent stream for each study seed, point and replica.</summary>
    public ulong SeedOf(long studySeed, int replica) => PointIdentity.SeedOf(this, studySeed, replica);

    /// <summary>What the points of one curve have in common, where the curve runs along this key.</summary>
    public SweepPoint Without(SweptKey key) => With(key, null);

    /// <summary>The values by their keys' full names, but for the method and the temperature.</summary>
    public JsonObject Parameters() => new(
        from key in SweptKeys.All
        where key != SweptKeys.Method && key != SweptKeys.Temperature && key.Has(this)
        select KeyValuePair.Create(key.Name, key.JsonAt(this)));

    public bool Equals(SweepPoint? other) =>
        other?.Values.Count == Values.Count && Values.All(entry => other.Values.GetValueOrDefault(entry.Key) == entry.Value);

    public override int GetHashCode() => Values.Aggregate(0, (hash, entry) => hash ^ HashCode.Combine(entry.Key, entry.Value));

    public override string ToString() => string.Join(", ", Values.Select(entry => $"{entry.Key} = {entry.Value}"));

    /// <summary>Null takes the key out.</summary>
    internal SweepPoint With(SweptKey key, object? value)
    {
        Dictionary<string, string> values = new(Values);
        if (value is null)
        {
            values.Remove(key.Name);
        }
        else
        {
            values[key.Name] = SweptValue.Write(value);
        }

        return new SweepPoint { Values = values };
    }
}
