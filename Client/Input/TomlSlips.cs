using System.Text.RegularExpressions;

namespace OrleansThermostat.Client.Input;

/// <summary>The slips that people make in TOML: those with one meaning are mended, the others explained.</summary>
internal static partial class TomlSlips
{
    /// <summary>start = { fermions = [{ beta = [[0, 0], [0, 0]] }] }.</summary>
    private const int DeepestUse = 5;

    /// <summary>Undoes what word processors and PDFs do to spaces, minus signs and quotes.</summary>
    public static string Mend(string text) =>
        CurlyQuoted().Replace(UnusualSpace().Replace(text, " "), "\"${text}\"").Replace('\u2212', '-');

    /// <summary>Puts back the quotes that a shell has taken out of { from = "1 K", scale = "log" }.</summary>
    public static string WithQuotedValues(string flag) => BareValue().Replace(flag, "=\"${value}\"");

    /// <summary>The lines of the statement that holds this line.</summary>
    public static Range StatementAround(string[] lines, int line)
    {
        int start = Array.FindLastIndex(lines, line, StatementStart().IsMatch);
        int end = Array.FindIndex(lines, line + 1, StatementStart().IsMatch);
        bool continues = start >= 0 && (start == line || OpensList().IsMatch(lines[start]));
        return continues ? start..(end < 0 ? lines.Length : end) : line..(line + 1);
    }

    public static string KeyOf(string line) => StatementStart().Match(line).Groups["key"].Value;

    /// <summary>The cause and remedy of a syntax error, or the parser's words if it is none of the usual ones.</summary>
    public static string Explain(string statement, string parserMessage)
    {
        string bare = QuotedOrComment().Replace(statement, "").Trim();
        string value = bare[(bare.IndexOf('=', StringComparison.Ordinal) + 1)..].Trim();
        return DeepestNesting(statement).Depth is > DeepestUse and var depth
                ? $"brackets are nested {depth} deep, and no key takes more than {DeepestUse}. Remove the extra ones."
            : KeyOf(statement).Length == 0
                ? $"'{Spelling.Show(statement.Trim())}' is neither `key = value` nor a `[section]`. A comment starts with #."
            : value is not ['[', ..] && TightPair().Match(value) is { Success: true } pair
                ? $"'{pair}' is ambiguous: it may hold a decimal comma. {Numeral.CommaRemedy} A list goes in brackets: [5, 10]."
            : value is not ['[' or '{', ..] && value.Contains(',', StringComparison.Ordinal)
                ? $"a comma cannot stand here. A list goes in brackets: [5, 10]. {Numeral.CommaRemedy}"
            : value.Contains(';', StringComparison.Ordinal)
                ? $"a semicolon cannot stand here. Commas separate a list, and # starts a comment. {Numeral.CommaRemedy}"
            : value.Count(character => character is '[' or '{') > value.Count(character => character is ']' or '}')
                ? "a bracket is not closed. Add the missing ] or }."
            : BarePoint().IsMatch(value) ? "a decimal point needs a digit on each side, as in 0.5 or 5.0."
            : !value.Contains('"', StringComparison.Ordinal) && Word().IsMatch(value)
                ? "words, and numbers with a unit, go in quotes, as in \"collapse\" or \"10 MeV\"."
            : $"this is not valid TOML ({Spelling.Show(parserMessage)}). Write it as in `thermostat init`.";
    }

    /// <summary>[2,5, 10] is valid TOML, but its uneven spaces say that 2.5 may be meant.</summary>
    public static string? DecimalCommaIn(string list)
    {
        string bare = QuotedOrComment().Replace(list, "");
        return bare.LastIndexOf('[') == bare.IndexOf('[', StringComparison.Ordinal) && !bare.Contains('{', StringComparison.Ordinal)
            && bare.Contains(", ", StringComparison.Ordinal) && TightPair().Match(bare) is { Success: true } pair
                ? $"'{pair}' is ambiguous: it may hold a decimal comma. Use a decimal point, or a space after every comma."
                : null;
    }

    /// <summary>How deep brackets go, and the first line (from 0) in which they do.</summary>
    public static (int Depth, int Line) DeepestNesting(string text)
    {
        (int Depth, int Line) now = default, deepest = default;
        foreach (char character in QuotedOrComment().Replace(text, ""))
        {
            now.Depth += character switch { '[' or '{' => 1, ']' or '}' => -1, _ => 0 };
            now.Line += character == '\n' ? 1 : 0;
            deepest = now.Depth > deepest.Depth ? now : deepest;
        }

        return deepest;
    }

    [GeneratedRegex(@"=(?<value>[^=,""'\[\]{}]+)(?=[,}])")]
    private static partial Regex BareValue();

    [GeneratedRegex(@"[\p{Zs}\u200B-[ ]]")]
    private static partial Regex UnusualSpace();

    [GeneratedRegex(@"(?<=[=\[,] ?)[“„‘](?<text>[^""“”‘’\n]{0,200})[”“’]")]
    private static partial Regex CurlyQuoted();

    [GeneratedRegex(@"^\s*((?<key>[\w.-]+)\s*=|\[\[?\s*[A-Za-z])")]
    private static partial Regex StatementStart();

    [GeneratedRegex(@"^[^#=]*=\s*[\[{]")]
    private static partial Regex OpensList();

    [GeneratedRegex(@"""[^""\n]*""|'[^'\n]*'|#.*")]
    private static partial Regex QuotedOrComment();

    [GeneratedRegex(@"(?<![0-9.]|[0-9],|[eE][+-]?)[0-9]{1,20},[0-9]{1,20}(?![0-9.]|,[0-9])")]
    private static partial Regex TightPair();

    [GeneratedRegex(@"(?<![0-9])\.[0-9]|[0-9]\.(?![0-9])")]
    private static partial Regex BarePoint();

    [GeneratedRegex(@"(?<!\p{L})(?![eE][+-]?[0-9])(?>\p{L}+)(?!\s*=)")]
    private static partial Regex Word();
}
