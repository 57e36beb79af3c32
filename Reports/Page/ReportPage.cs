using System.Net;
using System.Text.RegularExpressions;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;
using OrleansThermostat.Reports.Summaries;

namespace OrleansThermostat.Reports.Page;

/// <summary>Lays out report.html: one file without scripts, whose policy forbids it to load anything.</summary>
internal static partial class ReportPage
{
    private const int MostPoints = 1000;
    private const int MostUnfoldedRows = 40;

    private const string Style = """
        :root { color-scheme: light; }
        body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #222; background: #fff; }
        body { max-width: 1000px; margin: 2rem auto; padding: 0 1rem; }
        h1 { margin-bottom: 0; overflow-wrap: anywhere; }
        h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc; }
        h3 { margin-bottom: 0; font-size: 1rem; }
        h3 + p, h1 + p { margin-top: 0; }
        a, summary { color: #0063a0; cursor: pointer; }
        nav { display: flex; flex-wrap: wrap; gap: 0 1.2rem; }
        figcaption, .note, dt { color: #555; font-size: 0.9rem; }
        .scroll { overflow-x: auto; margin: 0.8rem 0; }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
        th, td { padding: 0.15rem 0.8rem; text-align: right; white-space: pre; }
        th { border-bottom: 1px solid #222; font-weight: normal; vertical-align: top; }
        tbody tr:nth-child(even) { background: #f4f4f4; }
        .warning { border-left: 4px solid #e69f00; background: #fdf6e7; padding: 0.5rem 0.8rem; overflow-wrap: anywhere; }
        .caution { color: #9a5b00; font-weight: bold; }
        .opening { margin-top: 1.2rem; }
        .figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(420px, 100%), 1fr)); gap: 1.5rem; }
        figure { margin: 0.5rem 0; break-inside: avoid; }
        figure.wide { grid-column: 1 / -1; overflow-x: auto; }
        figure.wide svg { min-width: 680px; }
        figure svg { display: block; width: 100%; height: auto; }
        @media screen and (min-width: 1050px) {
          .paper .figures { --width: min(1500px, 100vw - 3rem); width: var(--width); margin-left: calc(50% - var(--width) / 2); }
          .paper .figures { grid-template-columns: repeat(3, 1fr); gap: 1rem; }
          .paper figure.wide { grid-column: span 2; }
          .paper figure.wide svg { min-width: 0; }
        }
        code { display: inline-block; overflow-wrap: anywhere; }
        pre { background: #f4f4f4; padding: 0.8rem; overflow-x: auto; }
        dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.2rem 1rem; align-items: baseline; }
        dd { margin: 0; overflow-wrap: anywhere; }
        @media print { nav { display: none; } .figures { grid-template-columns: 1fr 1fr; } h2, h3 { break-after: avoid; } }
        """;

    public static string Write(
        SweepResults results, Opening opening, IReadOnlyList<Section> sections, IReadOnlyDictionary<string, string> images)
    {
        var summary = new Summary(results, MostPoints);
        (string Heading, string Body)[] parts =
        [
            ("Warnings", Messages(results, remarks: false)),
            ("Summary", Tables(summary)),
            ("Remarks", Messages(results, remarks: true)),
            .. sections.Select(section => (section.Heading, Figures(section, images))),
            ("Study", Provenance(results) + $"\n<pre>{Text(results.StudyText.Toml)}</pre>"),
        ];
        parts = [.. parts.Where(part => part.Body != "")];
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{Text(results.Study.Name)} – OrleansThermostat</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            <h1>{Text(results.Study.Name)}</h1>
            <p>{Text(summary.Headline)}{Caution(results)}<br>{Text(summary.System)}</p>
            <nav>{Each(parts, part => $"<a href=\"#{Anchor(part.Heading)}\">{part.Heading}</a>")}</nav>
            <div class="opening{(opening.IsOfThePaper ? " paper" : "")}">
            {Introduction(opening.Introduction)}{Gallery(opening.Figures, images)}
            </div>
            {Each(parts, part => $"<section id=\"{Anchor(part.Heading)}\">\n<h2>{part.Heading}</h2>\n{part.Body}\n</section>")}
            </body>
            </html>

            """;
    }

    private static string Caution(SweepResults results) =>
        WarningGroup.Of(results).Count(warning => !warning.IsRemark) is > 0 and var count
        ? $". <a class=\"caution\" href=\"#{Anchor("Warnings")}\">{count} warning{(count > 1 ? "s" : "")}</a>"
        : "";

    private static string Messages(SweepResults results, bool remarks) =>
        Each(WarningGroup.Of(results).Where(warning => warning.IsRemark == remarks), warning =>
            $"<p class=\"{(remarks ? "note" : "warning")}\"><b>{Text(warning.Where)}:</b> {Text(warning.Message)}</p>");

    private static string Tables(Summary summary)
    {
        Sheet[] sheets = [.. summary.Sheets];
        string tables = Each(sheets, Table) + Each(summary.Footnotes, note => $"<p class=\"note\">{Symbols(note)}</p>");
        return sheets.Sum(sheet => sheet.Rows.Count) > MostUnfoldedRows ? Folded("The table of all points", tables) : tables;
    }

    private static string Table(Sheet sheet) =>
        (sheet.Title is null ? "" : $"<h3>{Text(sheet.Title)}</h3>\n")
        + (sheet.Note is null ? "" : $"<p class=\"note\">{Text(sheet.Note)}</p>\n")
        + $"<div class=\"scroll\"><table>\n<thead>{Row("th", sheet.Headers.Select(Symbols))}</thead>\n"
        + $"<tbody>\n{Each(sheet.Rows, row => Row("td", row.Select(Text)))}\n</tbody>\n</table></div>";

    private static string Row(string tag, IEnumerable<string> cells) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{cell}</{tag}>"))}</tr>";

    private static string Figures(Section section, IReadOnlyDictionary<string, string> images)
    {
        Figure[] folded = [.. section.Figures.Where(figure => figure.IsFolded)];
        return Introduction(section.Introduction)
            + Gallery(section.Figures.Where(figure => !figure.IsFolded), images)
            + (folded.Length == 0 ? "" : Folded($"{folded.Length} more", Gallery(folded, images)));
    }

    private static string Introduction(string text) => text == "" ? "" : $"<p class=\"note\">{Text(text)}</p>\n";

    private static string Gallery(IEnumerable<Figure> figures, IReadOnlyDictionary<string, string> images) =>
        $"<div class=\"figures\">\n{Each(figures, figure =>
        $"<figure{(figure.Panels.Count > 1 ? " class=\"wide\"" : "")}>\n{images[figure.Name]}"
        + $"<figcaption>{Text(figure.Caption)} <code>plots/{figure.Name}.svg</code></figcaption>\n</figure>")}\n</div>";

    private static string Provenance(SweepResults results)
    {
        SweepStatus? status = results.Status;
        string[] machines = [.. results.Machines];
        (string Term, string? Value)[] facts =
        [
            ("Version", $"OrleansThermostat {SweepResults.Version}"),
            ("Seed", status is null ? null : FormattableString.Invariant($"{results.Study.Seed}")),
            ("Started", Notation.Time(status?.Created)),
            ("Ended", Notation.Time(status?.Ended)),
            ("Compute time", status is null ? null : $"{Notation.Format(results.Runs.Sum(run => run.ComputeSeconds), "0.#")} s"),
            ("Computed by", string.Join("; ", machines)),
            ("Note", machines.Length > 1 ? "These differ, so a rerun need not give the same bits." : null),
        ];
        facts = [.. facts.Where(fact => fact.Value is { Length: > 0 })];
        return $"<dl>\n{Each(facts, fact => $"<dt>{fact.Term}</dt><dd>{Text(fact.Value)}</dd>")}\n</dl>";
    }

    private static string Folded(string label, string content) =>
        $"\n<details>\n<summary>{label}</summary>\n{content}\n</details>";

    private static string Each<T>(IEnumerable<T> items, Func<T, string> markup) => string.Join('\n', items.Select(markup));

    private static string Anchor(string heading) => $"section-{heading.ToLowerInvariant().Replace(' ', '-')}";

    private static string Text(string? text) => WebUtility.HtmlEncode(text ?? "");

    /// <summary>Text in which T_f stands for T with a subscript.</summary>
    private static string Symbols(string text) => Subscript().Replace(Text(text), "<sub>$1</sub>");

    [GeneratedRegex(@"_(\w+)")]
    private static partial Regex Subscript();
}
