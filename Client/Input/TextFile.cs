using System.Text;
using System.Text.Unicode;

namespace OrleansThermostat.Client.Input;

/// <summary>Reads a text file however an editor saved it.</summary>
internal static class TextFile
{
    public const int MostBytes = 1 << 20;

    public static string Read(string path, List<string> notes)
    {
        var origin = new Origin(path, 0, "");
        try
        {
            using FileStream file = File.OpenRead(path);
            return Read(file, path, notes);
        }
        catch (Exception missing) when (missing is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw origin.Refuse($"there is no such file. {SuggestFile(path)}");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw origin.Refuse(
                Directory.Exists(path) ? "is a folder. Name the study file in it." : $"cannot be read. {failure.Message}");
        }
    }

    public static string Read(Stream input, string source, List<string> notes)
    {
        var origin = new Origin(source, 0, "");
        byte[] bytes = new byte[MostBytes + 1];
        int length = input.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return length <= MostBytes
            ? Decode(bytes[..length], origin, notes)
            : throw origin.Refuse("is larger than the limit of 1 MB. Check that it is the study file.");
    }

    /// <summary>The text, with \n between lines and without invisible marks. A guessed encoding is added to the notes.</summary>
    public static string Decode(byte[] bytes, Origin origin, List<string> notes)
    {
        string text = (WideEncodingOf(bytes)?.GetString(bytes) ?? DecodeNarrow(bytes, origin, notes))
            .Replace("\uFEFF", "", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n')
            .TrimEnd('\0', '\u001A');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw origin.Refuse("is not a text file. Save the study as plain text, or start from `thermostat init`.")
            : text;
    }

    // A study starts with an ASCII character, so UTF-16 shows itself by a zero byte even without a byte-order mark.
    private static Encoding? WideEncodingOf(byte[] bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>UTF-8, or else Windows-1252. Line by line, so that one pasted comment does not garble the µ of another line.</summary>
    private static string DecodeNarrow(ReadOnlySpan<byte> bytes, Origin origin, List<string> notes)
    {
        bytes = bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes;
        List<string> lines = [];
        List<int> guessed = [];
        foreach (Range line in bytes.Split((byte)'\n'))
        {
            bool isUtf8 = Utf8.IsValid(bytes[line]);
            lines.Add((isUtf8 ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!).GetString(bytes[line]));
            if (!isUtf8)
            {
                guessed.Add(lines.Count - 1);
            }
        }

        if (guessed.Count > 0)
        {
            // A garbled value matters more than a garbled comment.
            int shown = guessed.FirstOrDefault(line => !Ascii.IsValid(lines[line].Split('#')[0]), guessed[0]);
            notes.Add((origin with { Line = shown + 1 }).Describe(
                $"is not UTF-8, and was read as Windows-1252: {Spelling.Show(lines[shown].Trim())}"
                + (guessed.Count > 1 ? $" (one of {guessed.Count} such lines)" : "") + ". If that is wrong, save the file as UTF-8."));
        }

        return string.Join('\n', lines);
    }

    private static string SuggestFile(string path)
    {
        string folder = Path.GetDirectoryName(path) ?? "";
        string searched = folder.Length == 0 ? "." : folder;
        IEnumerable<string> studies = Directory.Exists(searched)
            ? Directory.EnumerateFiles(searched, "*.toml*", new EnumerationOptions()).Select(file => Path.GetFileName(file))
            : [];
        return Spelling.Nearest(Path.GetFileName(path), studies) is { } nearest
            ? $"Did you mean {Path.Combine(folder, nearest)}?"
            : "`thermostat init` writes one to start from.";
    }
}
