using System.Security.Cryptography;
using System.Text;

namespace OrleansThermostat.Grains.Storage;

/// <summary>Turns users' text into keys that are valid as file, blob and container names, whatever the file system.</summary>
internal static class StorageKey
{
    /// <summary>A few of the text's letters, for people, and its hash, which tells "Paper" from "paper".</summary>
    public static string Of(string text) => Join(text, SHA256.HashData(Encoding.UTF8.GetBytes(text)).AsSpan(0, 10));

    /// <summary>A key that has never been used before.</summary>
    public static string Unique(string text) => Join(text, RandomNumberGenerator.GetBytes(10));

    private static string Join(string text, ReadOnlySpan<byte> suffix) =>
        $"{string.Concat(text.Where(char.IsAsciiLetterOrDigit).Take(24)).ToLowerInvariant()}-{Convert.ToHexStringLower(suffix)}"
            .TrimStart('-');
}
