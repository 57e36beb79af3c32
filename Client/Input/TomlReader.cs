using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace OrleansThermostat.Client.Input;

/// <summary>Turns TOML into settings that know their lines. Keys match in any letter case.</summary>
internal sealed class TomlReader
{
    private const int MostSyntaxErrors = 20;
    private const int MostKeyParts = 8;

    private readonly List<string> _problems;
    private readonly bool _hasLines;

    private TomlReader(List<string> problems, bool hasLines) => (_problems, _hasLines) = (problems, hasLines);

    /// <summary>All that can be read of a file. What cannot is added to the problems.</summary>
    public static SettingTable ReadFile(string text, string path, List<string> problems)
    {
        var root = new SettingTable(new Origin(path, 0, ""));
        string[] lines = TomlSlips.Mend(text).Split('\n');
        List<Origin> unreadable = [];

        // The parser's errors after the first are mostly echoes of it. So each faulty statement is reported, then left out.
        for (int errors = 0; errors < MostSyntaxErrors; errors++)
        {
            (DocumentSyntax? document, int line, string message) = Parse(string.Join('\n', lines));
            if (document is not null)
            {
                new TomlReader(problems, hasLines: true).Fill(root, document);
                break;
            }

            line = Math.Clamp(line, 0, lines.Length - 1);
            Range statement = TomlSlips.StatementAround(lines, line);
            if (Parse(string.Join('\n', lines[..statement.Start])).Document is null)
            {
                // An earlier statement was left open, which shows only here.
                statement = TomlSlips.StatementAround(lines, statement.Start.Value - 1);
                line = statement.Start.Value;
            }

            var origin = new Origin(path, line + 1, TomlSlips.KeyOf(lines[statement.Start]));
            problems.Add(origin.Describe(TomlSlips.Explain(string.Join('\n', lines[statement]), message)));
            lines.AsSpan(statement).Fill("");
            unreadable.Add(origin);
        }

        unreadable.ForEach(origin => root.Entries.TryAdd(origin.Key, new Unreadable(origin)));
        return root;
    }

    /// <summary>A flag's value: TOML where it is a list, a table or quoted, and otherwise the text itself.</summary>
    public static Setting ReadFlag(string text, Origin origin, List<string> problems)
    {
        text = text.Trim();
        if (text is ['[' or '{' or '"' or '\'', ..] && !text.Contains('\n', StringComparison.Ordinal)
            && (ValueOf(text) ?? ValueOf(TomlSlips.WithQuotedValues(text))) is { } value)
        {
            return new TomlReader(problems, hasLines: false).Read(value, origin);
        }

        // The shell has taken the quotes out of ["10 MeV", "20 MeV"].
        return new Scalar(origin, text is ['[', .. var items, ']'] ? items : text);
    }

    private static ValueSyntax? ValueOf(string text) => Parse($"value = {text}").Document?.KeyValues.FirstOrDefault()?.Value;

    private static (DocumentSyntax? Document, int Line, string Message) Parse(string text)
    {
        try
        {
            // Without the last newline, the parser throws on a text that ends in a backslash.
            DocumentSyntax document = SyntaxParser.Parse(text + '\n', sourceName: "", validate: false);
            DiagnosticMessage? first = document.Diagnostics
                .Where(found => found.Kind == DiagnosticMessageKind.Error)
                .MinBy(found => found.Span.Offset);
            return first is null ? (document, 0, "") : (null, first.Span.Start.Line, first.Message);
        }
        catch (TomlException failure)
        {
            // The parser's limit on nesting names no place.
            return (null, failure.Span?.Start.Line ?? TomlSlips.DeepestNesting(text).Line, failure.Message);
        }
    }

    private void Fill(SettingTable root, DocumentSyntax document)
    {
        AddAll(root, document.KeyValues);
        foreach (TableSyntaxBase header in document.Tables)
        {
            if (Locate(root, header.Name!) is not var (parent, name, origin))
            {
                continue;
            }

            var table = new SettingTable(origin);
            parent.Entries.TryAdd(name, header is TableArraySyntax ? new SettingList(origin, []) : table);
            switch (parent.Entries[name])
            {
                case SettingList list when header is TableArraySyntax:
                    list.Items.Add(table);
                    AddAll(table, header.Items);
                    break;
                case SettingTable section when header is TableSyntax:
                    AddAll(section, header.Items);
                    break;
                case var earlier:
                    ReportTwice(origin, earlier);
                    break;
            }
        }
    }

    private void AddAll(SettingTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            if (Locate(table, pair.Key!) is var (parent, name, origin) && !parent.Entries.TryAdd(name, Read(pair.Value!, origin)))
            {
                ReportTwice(origin, parent.Entries[name]);
            }
        }
    }

    /// <summary>The table in which a dotted key ends, made on the way if need be.</summary>
    private (SettingTable Parent, string Name, Origin Origin)? Locate(SettingTable table, KeySyntax key)
    {
        string[] parts = [.. key.DotKeys.Select(dotted => dotted.Key).Prepend(key.Key).Take(MostKeyParts).Select(NameOf)];
        Origin origin = At(key, table.Origin);
        foreach (string part in parts[..^1])
        {
            origin = origin.Child(part);
            table.Entries.TryAdd(part, new SettingTable(origin));
            if (table.Entries[part] is not SettingTable inner)
            {
                ReportTwice(origin, table.Entries[part]);
                return null;
            }

            table = inner;
        }

        return (table, parts[^1], origin.Child(parts[^1]));
    }

    private Setting Read(ValueSyntax value, Origin origin)
    {
        origin = At(value, origin);
        switch (value)
        {
            case ArraySyntax array:
                if (TomlSlips.DecimalCommaIn(array.ToString()) is { } slip)
                {
                    _problems.Add(origin.Describe(slip));
                }

                return new SettingList(origin, [.. array.Items.Select(item => Read(item.Value!, origin))]);
            case InlineTableSyntax inline:
                var table = new SettingTable(origin);
                AddAll(table, inline.Items.Select(item => item.KeyValue!));
                return table;
            default:
                return new Scalar(origin, value switch
                {
                    StringValueSyntax text => text.Value ?? "",
                    _ => (value.GetChild(0) as SyntaxToken)?.Text ?? "",
                });
        }
    }

    private Origin At(SyntaxNode node, Origin origin) => _hasLines ? origin with { Line = node.Span.Start.Line + 1 } : origin;

    private void ReportTwice(Origin origin, Setting earlier) =>
        _problems.Add(origin.Describe($"is given twice{(_hasLines ? $", first in line {earlier.Origin.Line}" : "")}. Keep one."));

    private static string NameOf(BareKeyOrStringValueSyntax? part) =>
        (part as StringValueSyntax)?.Value ?? (part as BareKeySyntax)?.Key?.Text ?? "";
}
