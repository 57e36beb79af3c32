using System.Text;
using OrleansThermostat.Client.Input;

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

    /// <summary>The name as a shell needs it in a command.</summary>
    public static string InCommand(string name) =>
        name.All(character => char.IsLetterOrDigit(character) || character is '-' or '_' or '.' or '/')
            ? name
            : $"'{name.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
