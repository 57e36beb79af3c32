using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Figures;

/// <summary>The averaged occupations and densities, against their canonical values.</summary>
internal sealed class ProfileFigures(SweepResults results) : Drawing(results)
{
    private const int TemperaturesInAPanel = 4;
    private const int PanelsInARow = 2;
    private const int MostTemperaturePlots = 120;
    private const int UnfoldedTemperaturePlots = 6;
    private const int MostDensitySymbols = 45;

    public IEnumerable<Figure> Occupations() => SideBySide("occupations", "occupations of the levels", (curve, points) =>
    {
        Chart chart = Chart.OfOccupations(Title(curve), Key(points));
        int[] levels = VisibleLevels(Siblings(curve).SelectMany(other => other.Points));
        foreach ((int index, PointOutcome point) in points.Index())
        {
            Draw(chart, point, [.. ByLevel(point, levels, p => p)], Pen.Number(index), stride: 1);
        }

        return chart;
    });

    public IEnumerable<Figure> Densities() => SideBySide("density", "density profiles", (curve, points) =>
    {
        var chart = new Chart(Title(curve), PositionAxis, $"density (1 / {Notation.LengthUnit(Results.Study)})", Key(points));
        (double X, double Y)[] all =
            [.. Siblings(curve).SelectMany(other => other.Points).SelectMany(at => at.Positions.Zip(at.Density.Select(Height)))];
        double peak = all.Max(at => at.Y), reach = 1.05 * all.Where(at => at.Y >= 0.002 * peak).Max(at => Math.Abs(at.X));
        (chart.X.Minimum, chart.X.Maximum) = (-reach, reach);
        (chart.Y.Minimum, chart.Y.Maximum) = (-0.04 * peak, 1.08 * peak);
        foreach ((int index, PointOutcome point) in points.Index())
        {
            (double, Quantity)[] profile = [.. point.Positions.Zip(point.Density).Where(at => Math.Abs(at.First) <= reach)];
            Draw(chart, point, profile, Pen.Number(index), stride: 1 + (profile.Length - 1) / MostDensitySymbols);
        }

        return chart;
    });

    /// <summary>One plot for each system and temperature, with every method in it and the residuals below.</summary>
    public IEnumerable<Figure> ByTemperature()
    {
        (Curve Curve, PointOutcome Point)[][] plots = (
            from curve in Results.Curves
            from point in curve.Points
            where point.Convergence is not null
            group (curve, point) by (curve.System, point.Temperature) into alike
            from few in alike.Chunk(Pen.Count)
            select few).AtMost(MostTemperaturePlots);
        int[] unfolded = Enumerable.Range(0, plots.Length).AtMost(UnfoldedTemperaturePlots);
        return plots.Select((entries, index) => AtOneTemperature(entries) with
        {
            Name = $"temperature-{index + 1}",
            IsFolded = !unfolded.Contains(index),
        });
    }

    private static double Height(Quantity density) => Math.Max(density.Reference, density.Measured?.Mean ?? 0);

    private IEnumerable<Curve> Siblings(Curve curve) => Results.Curves.Where(other => other.System == curve.System);

    /// <summary>The reference as a line, and every so many measured values, counted from the middle, as symbols.</summary>
    private void Draw(Chart chart, PointOutcome point, (double X, Quantity Y)[] profile, Pen pen, int stride)
    {
        string label = At(point.Temperature);
        IEnumerable<(double X, Quantity Y)> thinned = profile.Where((_, i) => (i - profile.Length / 2) % stride == 0);
        chart.Line(point.Convergence is null ? label : null, profile.Select(at => (at.X, (double?)at.Y.Reference)), pen)
            .Symbols(label, thinned.Select(at => (at.X, at.Y.Measured)), pen);
    }

    private Figure AtOneTemperature((Curve Curve, PointOutcome Point)[] entries)
    {
        (Curve curve, PointOutcome first) = entries[0];
        int[] levels = VisibleLevels(entries.Select(entry => entry.Point));
        string title = $"{At(first.Temperature)}, {curve.SystemLabel}";
        Chart chart = Chart.OfOccupations(title)
            .Line(ReferenceName(first), ByLevel(first, levels, p => (double?)p.Reference), Pen.Ink, 1.1);
        if (first.Reference.Kind == ReferenceKind.Diagonalisation)
        {
            chart.Line("ideal gas", ByLevel(first, levels, p => (double?)p.Ideal), Pen.Grey, 1.1, dashed: true);
        }

        // A method keeps its pen also where another one has no samples yet.
        Curve[] siblings = [.. Siblings(curve)];
        Pen PenOf(int entry) => Pen.Number(siblings.Length <= Pen.Count ? Array.IndexOf(siblings, entries[entry].Curve) : entry);
        foreach ((int index, (Curve its, PointOutcome point)) in entries.Index())
        {
            chart.Symbols(its.MethodLabel, ByLevel(point, levels, p => p.Measured), PenOf(index));
        }

        chart.Residuals("residual", finest: 1e-3);
        foreach ((int index, (_, PointOutcome point)) in entries.Index())
        {
            chart.Symbols(null, ByLevel(point, levels, Residual), PenOf(index));
        }

        return new Figure("", $"Averaged occupations at {title}, and below their differences from the {ReferenceName(first)}."
            + (first.Reference.Kind == ReferenceKind.Unknown ? " With this force the ideal gas is not the truth." : ""), chart);
    }

    /// <summary>For each system a panel for each method, with a few temperatures from the coldest to the hottest.</summary>
    private IEnumerable<Figure> SideBySide(string name, string subject, Func<Curve, PointOutcome[], Chart> panel) =>
        Curves.GroupBy(curve => curve.System).SelectMany(system => system).Chunk(PanelsInARow).AtMost(MostOfAKind)
            .Select((curves, index) => new Figure(
                name,
                $"The {subject}: {string.Join(" beside ", curves.Select(Title))}.",
                [.. curves.Select(curve => panel(curve, curve.Points.AtMost(TemperaturesInAPanel)))]).Numbered(index));

    private string Title(Curve curve) => Results.IsSimulated ? $"{curve.MethodLabel}, {curve.SystemLabel}" : curve.SystemLabel;

    private string Key(PointOutcome[] points)
    {
        string lines = points.DistinctBy(ReferenceName).Count() == 1
            ? ReferenceName(points[0])
            : "exact where known, else ideal gas";
        return Results.IsSimulated ? $"symbols: simulation; lines: {lines}" : lines;
    }
}
