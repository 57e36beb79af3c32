using System.Text.RegularExpressions;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Results;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Axis = OxyPlot.Axes.Axis;

namespace OrleansThermostat.Reports.Charts;

/// <summary>One plot in the report's style. Its legend stands below the axes, where it covers no data.</summary>
internal sealed partial class Chart
{
    private const double Padding = 0.04;

    // Where there are more symbols than this, they are drawn smaller.
    private const int Crowd = 22;

    // A longer title is set smaller, so that it fits.
    private const int TitleLetters = 58;

    private readonly PlotModel _model;

    public Chart(string title, string xTitle, string yTitle, string? subtitle = null)
    {
        _model = new PlotModel
        {
            Title = Typeset(title),
            Subtitle = Typeset(subtitle),
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            TitleFontSize = Math.Min(14, 14.0 * TitleLetters / title.Length),
            SubtitleFontSize = Math.Min(12, 14.0 * TitleLetters / (subtitle?.Length ?? 1)),
            TitleFontWeight = FontWeights.Normal,
            ClipTitle = false,
            TextColor = Pen.Ink.Colour,
            PlotAreaBorderThickness = new OxyThickness(0),
            Padding = new OxyThickness(8, 8, 16, 4),
        };
        _model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = 11.5,
            LegendItemSpacing = 5,
            LegendLineSpacing = 4,
            LegendSymbolLength = 20,
            LegendMargin = 2,
            LegendSymbolMargin = 2,
        });
        X = AddAxis(AxisPosition.Bottom, xTitle);
        Y = AddAxis(AxisPosition.Left, yTitle);
    }

    public Axis X { get; }

    /// <summary>The vertical axis of the series added from now on.</summary>
    public Axis Y { get; private set; }

    public bool HasResiduals => Panels.Count() > 1;

    private IEnumerable<Axis> Panels => _model.Axes.Where(axis => axis.Position == AxisPosition.Left);

    /// <summary>A chart of p_n against n.</summary>
    public static Chart OfOccupations(string title, bool ofShells, string? subtitle = null)
    {
        var chart = new Chart(title, ofShells ? "shell n" : "level n", "occupation p_n", subtitle);
        chart.X.MinimumMajorStep = chart.X.MinimumMinorStep = 1;
        chart.Y.Minimum = -Padding;
        chart.Y.Maximum = 1 + Padding;
        return chart;
    }

    /// <summary>Sends the series added from now on to a low panel below, with a line at zero.</summary>
    /// <param name="title">Of its axis.</param>
    /// <param name="finest">Its least range, so that rounding noise is not blown up.</param>
    public Chart Residuals(string title, double finest)
    {
        Y.StartPosition = 0.36;
        Y = AddAxis(AxisPosition.Left, title, around: 0);
        Y.EndPosition = 0.33;
        Y.IntervalLength = 30;
        Y.MinimumRange = finest;
        Y.MinimumPadding = Y.MaximumPadding = 0.12;
        _model.Annotations.Add(new LineAnnotation
        {
            Type = LineAnnotationType.Horizontal,
            YAxisKey = Y.Key,
            Color = Pen.Grey.Colour,
            LineStyle = LineStyle.Solid,
            Layer = AnnotationLayer.BelowSeries,
        });
        return this;
    }

    public Chart Line(
        string? label, IEnumerable<(double X, double? Y)> points, Pen pen, double thickness = 1.4, bool dashed = false)
    {
        var line = new LineSeries
        {
            Title = Typeset(label),
            Color = pen.Colour,
            StrokeThickness = thickness,
            Dashes = dashed ? [7, 5] : null,
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0.5,
            YAxisKey = Y.Key,
        };
        line.Points.AddRange(
            points.Select(point => point.Y is { } y && double.IsFinite(y) ? new(point.X, y) : DataPoint.Undefined));
        if (line.Points.Any(point => point.IsDefined()))
        {
            _model.Series.Add(line);
        }

        return this;
    }

    /// <summary>Symbols with error bars of one standard error. Missing estimates are skipped.</summary>
    public Chart Symbols(string? label, IEnumerable<(double X, Estimate? Y)> points, Pen pen, bool open = false)
    {
        (double X, double Y, double? Error)[] known =
            [.. from point in points where point.Y is not null select (point.X, point.Y!.Value.Mean, point.Y.Value.Error)];
        if (known.Length == 0)
        {
            return this;
        }

        // Drawn as a broken line, because the axes make no room for a ScatterErrorSeries' bars.
        Line(null, known.SelectMany<(double X, double Y, double? Error), (double, double?)>(
            point => [(point.X, point.Y - point.Error), (point.X, point.Y + point.Error), (point.X, null)]), pen, thickness: 1.1);
        var symbols = new ScatterSeries
        {
            Title = Typeset(label),
            MarkerType = pen.Marker,
            MarkerSize = pen.Scale * (known.Length > Crowd ? 0.7 : 1) * (pen.Marker is MarkerType.Circle or MarkerType.Square ? 3 : 3.4),
            MarkerFill = open ? OxyColors.Transparent : pen.Colour,
            MarkerStroke = pen.Colour,
            MarkerStrokeThickness = open ? 1.1 : 0,
            YAxisKey = Y.Key,
        };
        symbols.Points.AddRange(known.Select(point => new ScatterPoint(point.X, point.Y)));
        _model.Series.Add(symbols);
        return this;
    }

    /// <summary>Writes these names at 0, 1, 2 and so on of the horizontal axis, thinned where they are many.</summary>
    public void Name(IReadOnlyList<string> names)
    {
        X.MajorStep = 1 + (names.Count - 1) / 10;
        X.LabelFormatter = place => names.ElementAtOrDefault((int)Math.Round(place)) ?? "";
    }

    /// <summary>Rings around the symbols that may be further off than their error bars.</summary>
    public Chart Doubts(IEnumerable<(double X, Estimate? Y)> points) =>
        Symbols("in doubt: see the warnings", points.Select(
            at => (at.X, at.Y is { } y ? y with { Error = null } : at.Y)), Pen.Doubt, open: true);

    /// <summary>Fills a square with colours, beside their scale.</summary>
    /// <param name="title">Of the scale.</param>
    /// <param name="values">By x and then y, evenly spaced from −<paramref name="extent"/> to +<paramref name="extent"/>.</param>
    /// <param name="extent">Of both axes.</param>
    /// <param name="brightest">The value at the top of the scale.</param>
    public Chart Map(string title, double[,] values, double extent, double brightest)
    {
        ToScale(extent);
        _model.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Palette = OxyPalettes.Inferno(256),
            Minimum = 0,
            Maximum = brightest,
            Title = title,
            AxisDistance = 8,
            AxisTitleDistance = 8,
            MinorTickSize = 0,
            IntervalLength = 50,
            RenderAsImage = true,
            LabelFormatter = Y.LabelFormatter,
        });
        _model.Series.Add(new HeatMapSeries { X0 = -extent, X1 = extent, Y0 = -extent, Y1 = extent, Data = values, YAxisKey = Y.Key });
        return this;
    }

    /// <summary>Makes the plot a square that reaches this far from the centre.</summary>
    public Chart ToScale(double extent)
    {
        _model.PlotMargins = new OxyThickness(54, 7.3, 102, 44);
        (X.Minimum, X.Maximum, Y.Minimum, Y.Maximum) = (-extent, extent, -extent, extent);
        X.TickStyle = Y.TickStyle = TickStyle.Outside;
        X.IntervalLength = Y.IntervalLength = 44;
        return this;
    }

    /// <summary>A small text just above a place, or just below it.</summary>
    public Chart Note(string text, double x, double y, Pen pen, bool below)
    {
        Y.MinimumPadding = Y.MaximumPadding = Math.Max(Y.MaximumPadding, 2 * Padding);
        _model.Annotations.Add(new TextAnnotation
        {
            Text = text,
            TextPosition = new(x, y),
            TextVerticalAlignment = below ? VerticalAlignment.Top : VerticalAlignment.Bottom,
            Offset = new(0, below ? 4 : -4),
            YAxisKey = Y.Key,
            FontSize = 9.5,
            TextColor = pen.Colour,
            StrokeThickness = 0,
            Padding = new(0),
            ClipByXAxis = false,
            ClipByYAxis = false,
        });
        return this;
    }

    /// <summary>A dot that stands out on every colour of a map.</summary>
    public Chart Mark(double x, double y)
    {
        _model.Annotations.Add(new PointAnnotation
        {
            X = x,
            Y = y,
            YAxisKey = Y.Key,
            Size = 4.5,
            Fill = OxyColor.Parse("#5CF2FF"),
            Stroke = OxyColors.White,
            StrokeThickness = 1,
        });
        return this;
    }

    public void Render(IRenderContext canvas, OxyRect area)
    {
        IPlotModel model = _model;
        model.Update(updateData: true);
        model.Render(canvas, area);

        // OxyPlot would draw one frame around the plot and its residuals.
        foreach (Axis axis in Panels)
        {
            var frame = OxyRect.Create(
                _model.PlotArea.Left, axis.Transform(axis.ActualMaximum), _model.PlotArea.Right,
                axis.Transform(axis.ActualMinimum));
            canvas.DrawRectangle(frame, OxyColors.Undefined, Pen.Ink.Colour, thickness: 1, EdgeRenderingMode.PreferSharpness);
        }
    }

    private static string? Typeset(string? text) => text is null ? null : IndexZero().Replace(text, "_0").Replace("= -", "= −");

    [GeneratedRegex(@"(?<=\b[VWra])0\b")]
    private static partial Regex IndexZero();

    private AnchoredAxis AddAxis(AxisPosition position, string title, double? around = null)
    {
        var axis = new AnchoredAxis(around)
        {
            Position = position,
            Key = $"axis{_model.Axes.Count}",
            Title = Typeset(title),
            ClipTitle = false,
            AxisTitleDistance = 8,
            TickStyle = TickStyle.Inside,
            MajorTickSize = 5,
            MinorTickSize = 0,
            TicklineColor = Pen.Ink.Colour,
            MinimumPadding = Padding,
            MaximumPadding = Padding,
            IntervalLength = position == AxisPosition.Left ? 36 : 56,
            LabelFormatter = value => Notation.Significant(value + 0.0, 7).Replace('-', '−'),
        };
        _model.Axes.Add(axis);
        return axis;
    }

    /// <summary>An axis whose range takes in one value besides the data.</summary>
    private sealed class AnchoredAxis(double? anchor) : LinearAxis
    {
        public override void Include(double value)
        {
            base.Include(value);
            base.Include(anchor ?? value);
        }
    }
}
