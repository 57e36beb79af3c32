using System.Security.Cryptography;
using System.Text;

namespace OrleansThermostat.Grains.Storage;

/// <summary>
/// What is stored around every record. Its fields never change, so that any version can tell which format the content has.
/// </summary>
/// <param name="Format">Of the content.</param>
/// <param name="Content">The serialized record.</param>
/// <param name="Seal">The SHA-256 of the record's address and content. Format 1 had none.</param>
[GenerateSerializer, Immutable, Alias("Envelope")]
internal sealed record Envelope([property: Id(0)] int Format, [property: Id(1)] byte[] Content, [property: Id(2)] byte[]? Seal = null)
{
    /// <summary>Stands for stored bytes that are no envelope.</summary>
    public static Envelope Unreadable { get; } = new(0, []);

    /// <param name="format">Of the content.</param>
    /// <param name="content">The serialized record.</param>
    /// <param name="address">The record's folder, a slash and its key.</param>
    public static Envelope Sealed(int format, byte[] content, string address) => new(format, content, SealOf(content, address));

    /// <summary>False for one that is damaged, and for another record's, which a file's own checksum cannot tell.</summary>
    public bool BelongsAt(string address) =>
        Format > 0 && Content is not null && (Seal is null || Seal.AsSpan().SequenceEqual(SealOf(Content, address)));

    private static byte[] SealOf(byte[] content, string address)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes($"{address}\n"));
        hash.AppendData(content);
        return hash.GetHashAndReset();
    }
}
