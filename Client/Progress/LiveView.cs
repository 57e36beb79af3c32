using OrleansThermostat.Grains.Interfaces.Sweeps;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace OrleansThermostat.Client.Progress;

/// <summary>A sweep on one screen, however many runs it has: the whole, and as many points as fit, busy ones first.</summary>
internal static class LiveView
{
    private const int BarWidth = 20;

    /// <summary>What a long label's bar leaves to the percentage and the runs done.</summary>
    private const int CountsWidth = 14;
    private const int MostProblemLines = 4;

    public static IRenderable Of(SweepStatus status, int width, int height)
    {
        // The last column and row stay empty, or the terminal would scroll.
        width = Math.Max(1, width - 1);
        string outlook = $" {Wording.TimeLeft(status)}, threads: {status.Threads}";
        List<IRenderable> rows =
        [
            Line(width, (Wording.Headline(status), new Style(decoration: Decoration.Bold))),
            Line(width, [.. Bar(status.Progress, 2 * BarWidth), (outlook, Style.Plain)]),
            .. (status.Problem ?? "").ReplaceLineEndings(" ").Chunk(width).Take(MostProblemLines)
                .Select(part => Line(width, (new string(part), Color.Yellow))),
            Text.Empty,
        ];

        int room = Math.Max(0, height - rows.Count - 3);
        PointStatus[] shown = [.. status.Points.OrderBy(point => Urgency(point.Runs)).Take(room).OrderBy(point => point.Index)];
        string[] labels = [.. shown.Select(point => Wording.Label(point.Point, status.Study))];
        int labelWidth = labels.Select(label => label.Length).DefaultIfEmpty().Max();
        rows.AddRange(shown.Zip(labels, (point, label) => PointLine(point, label.PadRight(labelWidth), width)));
        if (shown.Length < status.PointCount)
        {
            rows.Add(Line(width, ($"and {status.PointCount - shown.Length} more points", Color.Grey)));
        }

        return new Rows(rows);
    }

    private static int Urgency(RunCounts runs) => runs.Running > 0 ? 0 : runs.Failed > 0 ? 1 : runs.Waiting > 0 ? 2 : 3;

    private static Paragraph PointLine(PointStatus point, string label, int width) => Line(width,
    [
        ($"{label} ", Style.Plain),
        .. Bar(point.Progress, Math.Clamp(width - label.Length - CountsWidth, 0, BarWidth)),
        ($" {Wording.Percent(point.Progress),4}  {point.Runs.Completed}/{point.Runs.Total}", Style.Plain),
        (point.Runs.Failed > 0 ? $", {point.Runs.Failed} failed" : "", Color.Red),
        (point.Runs.Running > 0 ? $", {point.Runs.Running} running" : "", Style.Plain),
    ]);

    private static (string, Style)[] Bar(double share, int width)
    {
        int done = (int)(Math.Clamp(share, 0, 1) * width);
        return [(new string('█', done), Color.Green), (new string('░', width - done), Color.Grey)];
    }

    /// <summary>Pieces of text, never markup, cut off at the width.</summary>
    private static Paragraph Line(int width, params (string Text, Style Style)[] pieces)
    {
        var line = new Paragraph();
        foreach ((string text, Style style) in pieces)
        {
            string fitting = Segment.Truncate(new Segment(text), width)?.Text ?? "";
            line.Append(fitting, style);
            width -= fitting.GetCellWidth();
        }

        return line;
    }
}
