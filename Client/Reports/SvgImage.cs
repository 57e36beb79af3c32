using System.Security;
using System.Text;
using OxyPlot;

namespace OrleansThermostat.Client.Reports;

/// <summary>Renders a figure as SVG text that can stand in a file of its own and inside a page.</summary>
internal static class SvgImage
{
    private const int PanelWidth = 480;
    private const int Height = 400;
    private const int HeightWithResiduals = 480;

    /// <summary>How the figure of this name begins, by which it is told from a user's file.</summary>
    public static string Signature(string name) => $"<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"thermostat\" id=\"{name}\"";

    public static string Render(Figure figure)
    {
        int width = PanelWidth * figure.Panels.Count, height = figure.Panels[0].Model.Axes.Count > 2 ? HeightWithResiduals : Height;
        using var stream = new MemoryStream();
        using var canvas = new Canvas(stream, width, height);
        foreach ((int column, Chart panel) in figure.Panels.Index())
        {
            IPlotModel model = panel.Model;
            model.Update(updateData: true);
            model.Render(canvas, new OxyRect(column * PanelWidth, 0, PanelWidth, height));
        }

        canvas.Complete();
        canvas.Flush();

        // OxyPlot's root element does not scale, and its clip paths have the same names in every image of a page.
        string drawn = Encoding.UTF8.GetString(stream.ToArray());
        string content = drawn[(drawn.IndexOf('>', drawn.IndexOf("<svg", StringComparison.Ordinal)) + 1)..]
            .ReplaceLineEndings("\n")
            .Replace("id=\"clipPath", $"id=\"{figure.Name}.clip", StringComparison.Ordinal)
            .Replace("url(#clipPath", $"url(#{figure.Name}.clip", StringComparison.Ordinal);
        return $"{Signature(figure.Name)} role=\"img\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n"
            + $"  <desc>{SecurityElement.Escape(figure.Caption)}</desc>{content}\n";
    }

    /// <summary>Keeps the files small, and their text in place without a font to measure it by.</summary>
    private sealed class Canvas(Stream stream, int width, int height) : SvgRenderContext(
        stream, width, height, isDocument: false, new PdfRenderContext(width, height, OxyColors.White), OxyColors.White,
        useVerticalTextAlignmentWorkaround: true)
    {
        public override void DrawLine(
            IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) =>
            base.DrawLine(Rounded(points), stroke, thickness, edgeRenderingMode, dashArray, lineJoin);

        // SVG drops the space with which the text after a subscript begins.
        public override void DrawText(
            ScreenPoint p, string text, OxyColor c, string fontFamily, double fontSize, double fontWeight, double rotate,
            HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize) =>
            base.DrawText(p, text.StartsWith(' ') ? $"\u00A0{text[1..]}" : text, c, fontFamily, fontSize, fontWeight, rotate, halign, valign, maxSize);

        // The built-in Helvetica metrics end with Latin-1, and give Greek letters no width.
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            base.MeasureText(string.Concat((text ?? "").Select(letter => letter > '\u00FF' ? 'P' : letter)), "Helvetica", fontSize, fontWeight);

        private static ScreenPoint[] Rounded(IList<ScreenPoint> points) =>
            [.. points.Select(point => new ScreenPoint(Math.Round(point.X, 1), Math.Round(point.Y, 1)))];
    }
}
