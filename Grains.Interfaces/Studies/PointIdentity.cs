using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>How a point's values give the key of its checkpoints and the seeds of its runs. Stored sweeps rely on all of it.</summary>
/// <remarks>
/// Both are hashes of one text: the values of the leading keys, and then name=value for each further key that the point has. So a new key
/// leaves the identity of every point without it as it was.
/// </remarks>
internal static class PointIdentity
{
    public static SweptKey Fermions { get; } = SweptKeys.Named("system.fermions");

    public static SweptKey Strength { get; } = SweptKeys.Named("interaction.strength");

    public static SweptKey Coupling { get; } = SweptKeys.Named("thermometer.coupling");

    public static SweptKey Gain { get; } = SweptKeys.Named("thermometer.gain");

    /// <summary>These lead every point's identity and every CSV table, in this order.</summary>
    public static IReadOnlyList<SweptKey> LeadingKeys { get; } =
        [SweptKeys.Method, Fermions, Strength, Coupling, Gain, SweptKeys.Temperature];

    private static IReadOnlyList<SweptKey> FurtherKeys { get; } = [.. SweptKeys.All.Except(LeadingKeys)];

    public static string KeyOf(SweepPoint point) => Digest(point, FurtherKeys);

    public static ulong SeedOf(SweepPoint point, long studySeed, int replica)
    {
        string values = Digest(point, FurtherKeys.Where(key => key.EntersSeeds));
        byte[] hash = Hash(string.Create(CultureInfo.InvariantCulture, $"{studySeed} {values} {replica}"));
        return BinaryPrimitives.ReadUInt64LittleEndian(hash);
    }

    /// <summary>The collapse.width that is no part of a point's identity, whatever the default is.</summary>
    public static double ImpliedLabelWidth(Method method) => method == Method.Correlated ? 0.5 : 1;

    private static string Digest(SweepPoint point, IEnumerable<SweptKey> furtherKeys)
    {
        // A leading key that the point lacks keeps its empty place. The others stand in the order of their names, not of the table.
        IEnumerable<string> leading = LeadingKeys.Select(key => point.Values.GetValueOrDefault(key.Name, ""));
        IEnumerable<string> further = furtherKeys
            .Where(key => key.ValueAt(point) is { } value && !key.IsImplied(point, value))
            .Select(key => $"{key.Name}={point.Values[key.Name]}")
            .Order(StringComparer.Ordinal);
        return Convert.ToHexStringLower(Hash(string.Join(' ', [.. leading, .. further])), 0, 8);
    }

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
