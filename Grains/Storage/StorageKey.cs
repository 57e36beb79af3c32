using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace OrleansThermostat.Grains.Storage;

/// <summary>Turns users' text into keys that are valid as file, blob and container names, whatever the file system.</summary>
internal static partial class StorageKey
{
    /// <summary>A few of the text's letters, for people, and its hash, which tells "Paper" from "paper".</summary>
    public static string Of(string text) => Join(text, SHA256.HashData(Encoding.UTF8.GetBytes(text)).AsSpan(0, 10));

    /// <summary>A key that has never been used before.</summary>
    public static string Unique(string text) => Join(text, RandomNumberGenerator.GetBytes(10));

    public static bool IsKey(string text) => KeyShape().IsMatch(text);

    /// <summary>The letters that a key has kept of its text.</summary>
    public static string LettersOf(string key) => key[..Math.Max(0, key.LastIndexOf('-'))];

    private static string Join(string text, ReadOnlySpan<byte> suffix) =>
        $"{string.Concat(text.Where(char.IsAsciiLetterOrDigit).Take(24)).ToLowerInvariant()}-{Convert.ToHexStringLower(suffix)}"
            .TrimStart('-');

    [GeneratedRegex(@"^([a-z0-9]{1,24}-)?[0-9a-f]{20}\z")]
    private static partial Regex KeyShape();
}
