using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>One combination of a study's swept values. Coupling and gain are null where the method or the study has none.</summary>
[GenerateSerializer, Immutable, Alias("SweepPoint")]
public sealed record SweepPoint(
    [property: Id(0)] string Method,
    [property: Id(1)] int Fermions,
    [property: Id(2)] double Strength,
    [property: Id(3)] double? Coupling,
    [property: Id(4)] double? Gain,
    [property: Id(5)] double Temperature)
{
    /// <summary>Names the point by its values, so that it stays the same when a sweep gains other points.</summary>
    public string Key => Convert.ToHexStringLower(
        Hash(string.Create(CultureInfo.InvariantCulture, $"{Method} {Fermions} {Strength:R} {Coupling:R} {Gain:R} {Temperature:R}")), 0, 8);

    /// <summary>The seed of one replica: an independent stream for each study seed, point and replica.</summary>
    public ulong SeedOf(long studySeed, int replica) =>
        BinaryPrimitives.ReadUInt64LittleEndian(Hash(string.Create(CultureInfo.InvariantCulture, $"{studySeed} {Key} {replica}")));

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
