using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Figures;

/// <summary>The averaged occupations and profiles, against their canonical values.</summary>
internal sealed class ProfileFigures(SweepResults results) : Drawing(results)
{
    private const int PointsInAPanel = 4;
    private const int PanelsInARow = 2;
    private const int MostTemperaturePlots = 120;
    private const int UnfoldedTemperaturePlots = 6;
    private const int MostProfileSymbols = 45;

    // A profile is drawn as far as it has this share of its peak.
    private const double InvisibleShare = 0.002;

    private IEnumerable<Curve> Scans => Results.Distinct(Results.Scans);

    private IEnumerable<Curve> Occupied => Scans.Select(curve => curve.Where(point => point.ShowsOccupations)).OfType<Curve>();

    // The first figure of the occupations is the paper's last, and so must have its thermostat.
    private IEnumerable<Curve> SteeredFirst => Occupied.OrderBy(curve => !curve.Points[0].IsSteered);

    public IEnumerable<Figure> Occupations() => SideBySide("occupations", "Occupations", SteeredFirst, (curve, points) =>
    {
        Chart chart = Chart.OfOccupations(
            Title(curve) + MeanFieldMark(points, Observable.Occupations), HasShells(points[0]), Key(points, Observable.Occupations));
        int[] levels = VisibleLevels(Siblings(curve).SelectMany(other => other.Points));
        foreach ((int index, PointOutcome point) in points.Index())
        {
            string label = curve.PlaceOf(point) + DoubtMark(point, Observable.Occupations);
            Draw(chart, point, [.. ByLevel(point, levels, p => p)], Pen.Number(index), stride: 1, label);
        }

        return chart;
    });

    /// <summary>At the first point, and only where the species differ in number: equal ones are alike.</summary>
    public IEnumerable<Figure> SpeciesOccupations() => SideBySide(
        "species-occupations", "Occupations of each species",
        Occupied.Where(curve => curve.Points.All(HasUnequalSpecies)),
        (curve, points) =>
        {
            (PointOutcome point, string name) = (points[0], Observable.SpeciesOccupations);
            Chart chart = Chart.OfOccupations(
                $"{Title(curve)}, {curve.PlaceOf(point)}{MeanFieldMark(points, name)}", HasShells(points[0]), Key([point], name));
            foreach ((int species, Quantity[] values) in point.Find(name)!.Values.Chunk(point.Occupations.Count).Index())
            {
                (double, Quantity)[] profile =
                    [.. VisibleLevels([point]).Where(n => n < values.Length).Select(n => ((double)n, values[n]))];
                string label = $"the {point.System.Species[species]} of species {species}{DoubtMark(point, name)}";
                Draw(chart, point, profile, Pen.Number(species), stride: 1, label);
            }

            return chart;
        });

    /// <summary>The density, and every other function of one length, such as the pair distances.</summary>
    public IEnumerable<Figure> OfLength() =>
        from profile in Results.Points.SelectMany(point => point.Observables).DistinctBy(observable => observable.Name)
        where profile.Axes.Count == 1 && profile.Name != Observable.Occupations
        from figure in SideBySide(
            FileName(profile.Name), profile.Title, Scans.Where(curve => curve.Points.Any(point => point.Find(profile.Name) is not null)),
            (curve, points) => Profile(profile.Name, curve, points))
        select figure;

    /// <summary>At the first point, and only where the species differ in number.</summary>
    public IEnumerable<Figure> SpeciesDensities() =>
        from profile in Results.Points.SelectMany(point => point.Observables).DistinctBy(observable => observable.Name)
        where profile.Axes is [{ IsIndex: true }, { IsIndex: false }]
        let curves = Scans.Select(curve => curve.Where(point => HasUnequalSpecies(point) && point.Find(profile.Name) is not null))
        from figure in SideBySide(
            FileName(profile.Name), profile.Title, curves.OfType<Curve>(), (curve, points) => BySpecies(profile.Name, curve, points[0]))
        select figure;

    /// <summary>One plot for each system and temperature, with every method in it and the residuals below.</summary>
    public IEnumerable<Figure> ByTemperature()
    {
        (Curve Curve, PointOutcome Point)[][] plots = (
            from curve in Results.Curves
            from point in curve.Points
            where point is { Convergence: not null, ShowsOccupations: true }
            where point.ReadsFermions || point.HasReference(Observable.Occupations)
            group (curve, point) by (curve.SystemLabel, point.Temperature) into alike
            from few in alike.Chunk(Pen.Count)
            select few).AtMost(MostTemperaturePlots);
        int[] unfolded = Enumerable.Range(0, plots.Length).AtMost(UnfoldedTemperaturePlots);
        return plots.Select((entries, index) => AtOneTemperature(entries) with
        {
            Name = $"temperature-{index + 1}",
            IsFolded = !unfolded.Contains(index),
        });
    }

    private static bool HasShells(PointOutcome point) => point.System.Trap.ShellSize(shell: 1) > 1;

    private static bool HasUnequalSpecies(PointOutcome point) => point.System.Species.Distinct().Count() > 1;

    private static double Height(Quantity value) => Math.Max(value.Reference ?? 0, value.Measured?.Mean ?? 0);

    private static IEnumerable<(double X, Quantity Y)> Graph(PointOutcome point, string name) =>
        point.Find(name) is { } profile ? profile.Axes[0].Values.Zip(profile.Values) : [];

    private IEnumerable<Curve> Siblings(Curve curve) =>
        (curve.Along == Results.Scans[0].Along ? Results.Scans : Results.Curves).Where(other => other.SystemLabel == curve.SystemLabel);

    private Chart Profile(string name, Curve curve, PointOutcome[] points)
    {
        Comparison first = curve.Points.Select(point => point.Find(name)).OfType<Comparison>().First();
        Axis axis = first.Axes[0];

        // Without a reference the measured values are the lines, in place of an ideal gas that is far from them.
        bool isAlone = Results.IsSimulated && first.Reference == ReferenceKind.Unknown;
        string title = Title(curve) + MeanFieldMark(points, name);
        var chart = new Chart(
            isAlone ? first.Title : title, AxisTitle(axis.Name.Replace('_', ' '), axis.Dimension),
            AxisTitle(axis.Name == "distance" ? "probability" : first.Title.ToLowerInvariant(), first.Dimension),
            isAlone ? title : Key(points, name));
        IEnumerable<(double X, Quantity Y)> all = Siblings(curve).SelectMany(other => other.Points).SelectMany(point => Graph(point, name));
        double peak = Math.Max(1e-300, all.Max(at => isAlone && at.Y.Measured is { } top ? top.Mean + (top.Error ?? 0) : Height(at.Y)));
        double? outermost = all.Where(at => Height(at.Y) >= InvisibleShare * peak).Max(at => (double?)Math.Abs(at.X));
        double reach = 1.05 * (outermost ?? Math.Abs(all.Last().X));
        (chart.X.Minimum, chart.X.Maximum) = (axis.Values[0] < 0 ? -reach : 0, reach);
        (chart.Y.Minimum, chart.Y.Maximum) = (Math.Min(0, all.Min(at => at.Y.Measured?.Mean) ?? 0) - 0.04 * peak, 1.08 * peak);
        foreach ((int index, PointOutcome point) in points.Index())
        {
            (double, Quantity)[] profile =
            [
                .. from at in Graph(point, name)
                   where Math.Abs(at.X) <= reach
                   select (at.X, isAlone ? at.Y with { Ideal = at.Y.Measured?.Mean ?? at.Y.Ideal } : at.Y),
            ];
            int stride = 1 + (profile.Length - 1) / MostProfileSymbols;
            Draw(chart, point, profile, Pen.Number(index), stride, curve.PlaceOf(point) + DoubtMark(point, name));
        }

        return chart;
    }

    private Chart BySpecies(string name, Curve curve, PointOutcome point)
    {
        Comparison densities = point.Find(name)!;
        Axis axis = densities.Axes[1];
        var chart = new Chart(
            $"{Title(curve)}, {curve.PlaceOf(point)}", AxisTitle(axis.Name, axis.Dimension), AxisTitle("density", densities.Dimension),
            Key([point], name));
        (double X, Quantity Y)[][] profiles = [.. densities.Values.Chunk(axis.Values.Count).Select(own => axis.Values.Zip(own).ToArray())];
        double peak = densities.Values.Max(Height);
        double reach = profiles.SelectMany(profile => profile).Where(at => Height(at.Y) >= InvisibleShare * peak).Max(at => Math.Abs(at.X));
        foreach ((int species, (double X, Quantity Y)[] profile) in profiles.Index())
        {
            string label = $"the {point.System.Species[species]} of species {species}{DoubtMark(point, name)}";
            Draw(chart, point, [.. profile.Where(at => Math.Abs(at.X) <= reach)], Pen.Number(species), stride: 1, label);
        }

        return chart;
    }

    /// <summary>The reference as a line, and every so many measured values, counted from the middle, as symbols.</summary>
    private static void Draw(Chart chart, PointOutcome point, (double X, Quantity Y)[] profile, Pen pen, int stride, string label)
    {
        IEnumerable<(double X, Quantity Y)> thinned = profile.Where((_, i) => (i - profile.Length / 2) % stride == 0);
        bool isGuide = point.Convergence is not null && profile.All(at => at.Y.Reference == at.Y.Measured?.Mean);
        IEnumerable<(double, double?)> line = (isGuide ? thinned : profile).Select(at => (at.X, at.Y.Reference));
        chart.Line(point.Convergence is null ? label : null, line, isGuide ? pen.Faint : pen)
            .Symbols(label, thinned.Select(at => (at.X, at.Y.Measured)), pen);
    }

    private Figure AtOneTemperature((Curve Curve, PointOutcome Point)[] entries)
    {
        (Curve curve, PointOutcome first) = entries[0];
        int[] levels = VisibleLevels(entries.Select(entry => entry.Point));
        string title = $"{At(first)}, {curve.SystemLabel}";
        Chart chart = Chart.OfOccupations(title, HasShells(first))
            .Line(ReferenceName(first), ByLevel(first, levels, p => p.Reference), Pen.Ink, 1.1);
        if (first.Reference.Kind == ReferenceKind.Diagonalisation)
        {
            chart.Line("ideal gas", ByLevel(first, levels, p => p.Ideal), Pen.Grey, 1.1, dashed: true);
        }

        // A method keeps its pen also where another one has no samples yet.
        Curve[] siblings = [.. Siblings(curve)];
        Pen PenOf(int entry) => Pen.Number(siblings.Length <= Pen.Count ? Array.IndexOf(siblings, entries[entry].Curve) : entry);
        foreach ((int index, (Curve its, PointOutcome point)) in entries.Index())
        {
            chart.Symbols(
                its.MethodLabel + MeanFieldMark([point], Observable.Occupations) + DoubtMark(point, Observable.Occupations),
                ByLevel(point, levels, p => p.Measured), PenOf(index));
        }

        chart.Residuals("residual", finest: 1e-3);
        foreach ((int index, (_, PointOutcome point)) in entries.Index())
        {
            chart.Symbols(null, ByLevel(point, levels, Residual), PenOf(index));
        }

        return new Figure("", $"Averaged occupations at {title}, and below their differences from the {ReferenceName(first)}."
            + (first.Find(Observable.Occupations)!.Reference == ReferenceKind.Unknown ? " With this force that is not the truth." : ""),
            chart);
    }

    /// <summary>For each system a panel for each method, with a few points from one end of its curve to the other.</summary>
    private IEnumerable<Figure> SideBySide(string name, string subject, IEnumerable<Curve> all, Func<Curve, PointOutcome[], Chart> panel) =>
        all.GroupBy(curve => curve.SystemLabel).SelectMany(system => system).Chunk(PanelsInARow).AtMost(MostOfAKind)
            .Select((curves, index) => new Figure(
                name,
                $"{subject}: {string.Join(" beside ", curves.Select(Title))}.",
                [.. curves.Select(curve => panel(curve, Shown(curve)))]).Numbered(index));

    /// <summary>Points without samples are left out once others have some.</summary>
    private static PointOutcome[] Shown(Curve curve) =>
        curve.Points.Where(point => point.Convergence is not null || curve.Points.All(other => other.Convergence is null))
            .AtMost(PointsInAPanel);

    private string Key(PointOutcome[] points, string name)
    {
        string lines = points.DistinctBy(point => ReferenceName(point, name)).Count() == 1
            ? ReferenceName(points[0], name)
            : "exact where known, else ideal gas";
        lines += points.All(point => point.Find(name)?.Reference == ReferenceKind.Unknown) ? ", for orientation" : "";
        return Results.IsSimulated ? $"symbols: simulation; lines: {lines}" : lines;
    }
}
