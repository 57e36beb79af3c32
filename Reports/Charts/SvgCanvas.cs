using OxyPlot;

namespace OrleansThermostat.Reports.Charts;

/// <summary>OxyPlot's SVG output, with shorter coordinates and with text that stands in its place in any viewer.</summary>
internal sealed class SvgCanvas(Stream stream, int width, int height) : SvgRenderContext(
    stream, width, height, isDocument: false, new PdfRenderContext(width, height, OxyColors.White), OxyColors.White)
{
    // A line of text above and below its baseline, in font sizes.
    private const double Ascent = 0.94;
    private const double Descent = 0.24;

    private const double PixelsPerPoint = 96.0 / 72;

    // A machine without Helvetica or Arial falls back on DejaVu Sans, which is this much wider.
    private const double WidestFont = 1.15;

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin) =>
        base.DrawLine(
            [.. points.Select(point => new ScreenPoint(Math.Round(point.X, 1), Math.Round(point.Y, 1)))],
            stroke, thickness, edgeRenderingMode, dashArray, lineJoin);

    // All text is set on its baseline, because converters to PDF ignore every other alignment.
    public override void DrawText(
        ScreenPoint p, string text, OxyColor c, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        double drop = fontSize * valign switch
        {
            VerticalAlignment.Top => Ascent,
            VerticalAlignment.Middle => (Ascent - Descent) / 2,
            _ => -Descent,
        };
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(rotate));
        base.DrawText(
            new ScreenPoint(p.X - drop * sin, p.Y + drop * cos), text,
            c, fontFamily, fontSize, fontWeight, rotate, halign, VerticalAlignment.Bottom, maxSize);
    }

    // The built-in Helvetica metrics are in points. They end with Latin-1, and would give Greek letters no width.
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        string latin = string.Concat((text ?? "").Replace("_", "").Select(letter => letter > '\u00FF' ? 'P' : letter));
        double points = base.MeasureText(latin, "Helvetica", fontSize, fontWeight).Width;
        return latin.Length == 0 ? OxySize.Empty : new OxySize(WidestFont * PixelsPerPoint * points, (Ascent + Descent) * fontSize);
    }
}
