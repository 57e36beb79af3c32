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

        Write(new Paragraph(results.Study.Name, Bold).Append($": {summary.Headline}"));
        foreach (Sheet sheet in summary.Sheets)
        {
            console.WriteLine();
            if (sheet.Title is not null)
            {
                Write(new Paragraph(sheet.Title, Bold).Append($"\n{sheet.Note}"));
            }

            Write(Tabulate(sheet, width));
        }

        foreach (string footnote in summary.Footnotes)
        {
            console.WriteLine();
            Write(new Text(footnote, Dim));
        }

        foreach (WarningGroup warning in WarningGroup.Of(results))
        {
            console.WriteLine();
            Write(new Paragraph($"Warning, {warning.Where}: ", Alert).Append(warning.Message));
        }
    }

    private static Grid Tabulate(Sheet sheet, int width)
    {
        int content = sheet.Headers.Select((header, i) => sheet.Rows.Select(row => row[i]).Concat(header.Split('\n')).Max(cell => cell.Length)).Sum();
        int gap = content + 2 * sheet.Headers.Count <= width ? 2 : 1;
        var grid = new Grid();
        for (int column = 0; column < sheet.Headers.Count; column++)
        {
            grid.AddColumn(new GridColumn().RightAligned().Padding(column == 0 ? gap - 1 : gap, 0, 0, 0));
        }

        grid.AddRow([.. sheet.Headers.Select(header => new Text(header, Dim))]);
        foreach (string[] row in sheet.Rows)
        {
            grid.AddRow([.. row.Select(cell => new Text(cell))]);
        }

        return grid;
    }

    /// <summary>A block of whole lines, folded at a width that may be less than the console's.</summary>
    private sealed class Narrowed(IRenderable block, int width) : Renderable
    {
        protected override IEnumerable<Segment> Render(RenderOptions options, int maxWidth) =>
            Segment.SplitLines(block.Render(options, width)).SelectMany(line => line.Append(Segment.LineBreak));
    }
}
