using Fastenshtein;

namespace OrleansThermostat.Client.Input;

/// <summary>Finds what a user meant by an unknown word.</summary>
internal static class Spelling
{
    private const int LongestQuote = 80;

    /// <summary>The nearest known word that is a few edits away, has the same letters or contains the word; else null.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        string typed = word.ToLowerInvariant();
        return known
            .Select(candidate => (candidate, text: candidate.ToLowerInvariant()))
            .Select(item => (item.candidate, item.text, distance: Levenshtein.Distance(typed, item.text)))
            .Where(item => item.distance <= Math.Max(1, (item.text.Length + 2) / 3)
                || typed.Order().SequenceEqual(item.text.Order())
                || (typed.Length >= 3 && item.text.Contains(typed, StringComparison.Ordinal)))
            .OrderBy(item => item.distance)
            .Select(item => item.candidate)
            .FirstOrDefault();
    }

    /// <summary>A sentence that offers the nearest known word, or else all of them.</summary>
    public static string Suggest(string word, IReadOnlyCollection<string> known) =>
        Nearest(word, known) is { } nearest ? $"Did you mean {nearest}?" : $"Use one of: {string.Join(", ", known)}.";

    /// <summary>A user's text made fit for a message: short, and without characters that would steer a terminal.</summary>
    public static string Show(string text) =>
        string.Concat(text.Take(LongestQuote).Select(character => char.IsControl(character) ? '?' : character))
        + (text.Length > LongestQuote ? "..." : "");
}
