using OrleansThermostat.Reports.Results;
using OrleansThermostat.Reports.Summaries;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace OrleansThermostat.Client.Results;

/// <summary>Prints the summary within 80 columns. No text passes through markup, so none can be taken for it.</summary>
internal static class SummaryTable
{
    private const int Width = 80;
    private const int MostPoints = 120;

    private static readonly Style Bold = new(decoration: Decoration.Bold);
    private static readonly Style Dim = new(decoration: Decoration.Dim);
    private static readonly Style Alert = new(Color.Yellow);

    public static void Print(IAnsiConsole console, SweepResults results)
    {
        var summary = new Summary(results, MostPoints);
        int width = Math.Min(Width, console.Profile.Width);
        void Write(IRenderable block) => console.Write(new Narrowed(block, width));

        Write(new Paragraph(results.Study.Name, Bold).Append($": {summary.Headline}\n{summary.System}"));
        foreach (Sheet sheet in summary.Sheets)
        {
            console.WriteLine();
            if (sheet.Title is not null)
            {
                Write(new Text(sheet.Title, Bold));
            }

            if (sheet.Note is not null)
            {
                Write(new Text(sheet.Note));
            }

            foreach ((int index, Grid table) in Tabulate(sheet, width).Index())
            {
                if (index > 0)
                {
                    console.WriteLine();
                }

                Write(table);
            }
        }

        foreach (string footnote in summary.Footnotes)
        {
            console.WriteLine();
            Write(new Text(footnote, Dim));
        }

        foreach (WarningGroup warning in WarningGroup.Of(results))
        {
            console.WriteLine();
            Paragraph lead = warning.IsRemark ? new($"Remark, {warning.Where}: ", Dim) : new($"Warning, {warning.Where}: ", Alert);
            Write(lead.Append(warning.Message));
        }
    }

    /// <summary>A number is never folded: columns that do not fit go on in a further table, again beside the leading ones.</summary>
    private static IEnumerable<Grid> Tabulate(Sheet sheet, int width)
    {
        int[] widths =
        [
            .. sheet.Headers.Select(
                (header, i) => sheet.Rows.Select(row => row[i]).Concat(header.Split('\n')).Max(cell => cell.Length)),
        ];
        bool Fit(IEnumerable<int> columns, int gap) => columns.Sum(column => widths[column] + gap) - 1 <= width;

        int[] leading = [.. Enumerable.Range(0, sheet.Leading)];
        List<List<int>> tables = [[.. Enumerable.Range(0, widths.Length).Take(leading.Length + 1)]];
        foreach (int column in Enumerable.Range(0, widths.Length).Skip(leading.Length + 1))
        {
            if (!Fit(tables[^1].Append(column), gap: 1))
            {
                // A value takes its reference along, unless it is all that the table has.
                int kept = sheet.LeansLeft(column) ? tables[^1].FindLastIndex(other => !sheet.LeansLeft(other)) : 0;
                List<int> carried = kept > leading.Length ? tables[^1][kept..] : [];
                tables[^1].RemoveAll(carried.Contains);
                tables.Add([.. leading, .. carried]);
            }

            tables[^1].Add(column);
        }

        return tables.Select(columns => Tabulate(sheet, columns, gap: Fit(columns, 2) ? 2 : 1));
    }

    private static Grid Tabulate(Sheet sheet, List<int> columns, int gap)
    {
        var grid = new Grid();
        columns.ForEach(column => grid.AddColumn(new GridColumn().RightAligned().Padding(column == 0 ? gap - 1 : gap, 0, 0, 0)));
        grid.AddRow([.. columns.Select(column => new Text(sheet.Headers[column], Dim))]);
        foreach (string[] row in sheet.Rows)
        {
            grid.AddRow([.. columns.Select(column => new Text(row[column]))]);
        }

        return grid;
    }

    /// <summary>A block of whole lines, folded at a width that may be less than the console's.</summary>
    private sealed class Narrowed(IRenderable block, int width) : Renderable
    {
        protected override IEnumerable<Segment> Render(RenderOptions options, int maxWidth) =>
            Segment.SplitLines(block.Render(options, width))
                .SelectMany(
                    line => line.Take(line.FindLastIndex(segment => !segment.IsWhiteSpace) + 1).Append(Segment.LineBreak));
    }
}
