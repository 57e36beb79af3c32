using System.Security;
using System.Text;
using System.Text.RegularExpressions;
using OxyPlot;

namespace OrleansThermostat.Reports.Charts;

/// <summary>Renders a figure as SVG text that can stand in a file of its own and inside a page.</summary>
internal static partial class SvgImage
{
    private const int PanelWidth = 480;
    private const int Height = 400;
    private const int HeightWithResiduals = 480;

    /// <summary>How the figure of this name begins, by which it is told from a user's file.</summary>
    public static string Signature(string name) =>
        $"<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"thermostat\" id=\"{name}\"";

    public static string Render(Figure figure)
    {
        int width = PanelWidth * figure.Panels.Count;
        int height = figure.Panels[0].HasResiduals ? HeightWithResiduals : Height;
        using var stream = new MemoryStream();
        using var canvas = new SvgCanvas(stream, width, height);
        foreach ((int column, Chart panel) in figure.Panels.Index())
        {
            panel.Render(canvas, new OxyRect(column * PanelWidth, 0, PanelWidth, height));
        }

        canvas.Complete();
        canvas.Flush();

        // OxyPlot's root element does not scale, and its clip paths have the same names in every image of a page.
        string drawn = Encoding.UTF8.GetString(stream.ToArray());
        string content = drawn[(drawn.IndexOf('>', drawn.IndexOf("<svg", StringComparison.Ordinal)) + 1)..]
            .ReplaceLineEndings("\n")
            .Replace("id=\"clipPath", $"id=\"{figure.Name}.clip", StringComparison.Ordinal)
            .Replace("url(#clipPath", $"url(#{figure.Name}.clip", StringComparison.Ordinal);
        string links = content.Contains("xlink:", StringComparison.Ordinal) ? " xmlns:xlink=\"http://www.w3.org/1999/xlink\"" : "";
        return $"{Signature(figure.Name)}{links} role=\"img\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n"
            + $"  <desc>{SecurityElement.Escape(figure.Caption)}</desc>{WithSubscripts(content)}\n";
    }

    /// <summary>Lowers the n of p_n within its line of text. OxyPlot's subscripts have fixed places that suit one font only.</summary>
    private static string WithSubscripts(string svg) =>
        Subscript().Replace(svg, """<tspan dy="3" font-size="9">${index}</tspan><tspan dy="-3">${rest}</tspan>""");

    [GeneratedRegex(@"_(?<index>\w+)(?<rest>[^<_]*)")]
    private static partial Regex Subscript();
}
