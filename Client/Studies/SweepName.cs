using System.Security.Cryptography;
using System.Text;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Client.Studies;

/// <summary>A sweep's name, which is also the name of its output folder and so must not lead anywhere else.</summary>
internal static class SweepName
{
    private const int MostBytes = 100;

    public static string Check(string name, Origin origin) =>
        name.Length > 0 && name == name.Trim() && name[0] is not ('.' or '-') && Encoding.UTF8.GetByteCount(name) <= MostBytes
        && name.AsSpan().IndexOfAny([.. Path.GetInvalidFileNameChars(), '/', '\\']) < 0
        && !name.EnumerateRunes().Any(rune => Rune.IsControl(rune) || rune == Rune.ReplacementChar)
            ? name
            : throw origin.Refuse($"'{Spelling.Show(name)}' cannot name a sweep and its folder. "
                + $"Give a name of up to {MostBytes} bytes, without / or \\, and not starting with . or -.");

    /// <summary>For a study without a name: a hash of all in it that its sweep cannot change, so that a grown one finds its work.</summary>
    /// <remarks>A target makes the length a mere limit, so studies with and without one are kept apart.</remarks>
    public static string Of(Study study) => Of(study, key => !StudyGrowth.MayChange(key), study.HasTarget() ? ["target"] : []);

    /// <summary>The name that a release gave the study, whose hash holds the g-factor and the targets too. Null for the same.</summary>
    public static string? AsReleased(Study study)
    {
        static bool Counts(StudyKey key) => !StudyGrowth.MayChange(key) || key.Name == StudyKeys.GFactor || Targets.Keys.Contains(key.Name);

        return study.GFactors.Count == 1 || study.HasTarget() ? Of(study, Counts, more: []) : null;
    }

    /// <summary>Tells one edit of a study from its others.</summary>
    public static string OfEdit(Study study) => Hash(StudyDocument.ToToml(study));

    /// <summary>The name as a shell needs it in a command.</summary>
    public static string InCommand(string name) =>
        name.All(character => char.IsLetterOrDigit(character) || character is '-' or '_' or '.' or '/')
            ? name
            : $"'{name.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static string Of(Study study, Func<StudyKey, bool> counts, string[] more) => "study-" + Hash(string.Join('\n',
    [
        $"{study.HasPapersDefaults} {study.Ranges.Length > 1}",
        .. from key in StudyKeys.All
           where key.Name != "name" && counts(key)
           let value = (key.DefinesUnits ? null : study.Typed?.GetValueOrDefault(key.Name)?.Json)
               ?? KeyFormat.Of(key).Write(study)?.ToJsonString()
           where value is not null
           select $"{key.Name} {value}",
        .. more,
    ]));

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 6);
}
