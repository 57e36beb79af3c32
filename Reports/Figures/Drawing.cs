using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Figures;

/// <summary>The words and series that the figures of one sweep have in common.</summary>
internal abstract class Drawing(SweepResults results)
{
    /// <summary>The most figures of one family.</summary>
    protected const int MostOfAKind = 24;

    /// <summary>The most symbols of one curve against the temperature.</summary>
    protected const int MostTemperatures = 150;

    // Levels are drawn until every occupation is below this.
    private const double Invisible = 0.015;
    private const int FewestLevels = 10;
    private const int MostLevels = 60;

    protected SweepResults Results { get; } = results;

    protected string EnergyUnit { get; } = Notation.EnergyUnit(results.Study);

    protected string TemperatureAxis => AxisTitle(SweptKeys.Temperature);

    /// <summary>Along the temperature.</summary>
    protected IEnumerable<Curve> Curves => Results.Distinct(Results.Curves);

    protected static string ReferenceName(PointOutcome point, string observable = Observable.Occupations) =>
        point.Find(observable)?.Reference switch
        {
            ReferenceKind.Diagonalisation => "exact diagonalisation",
            ReferenceKind.TwoBody => "two-body equation",
            _ => "ideal gas",
        };

    /// <summary>What a label gains for a value that a correcting method leaves at the mean field.</summary>
    protected static string MeanFieldMark(IEnumerable<PointOutcome> points, string observable) =>
        points.Any(point => point.Find(observable)?.IsMeanField == true) ? " (mean field)" : "";

    /// <summary>What the label of a whole profile gains if a warning doubts it.</summary>
    protected static string DoubtMark(PointOutcome point, string observable) => point.Doubts(observable) ? " (in doubt)" : "";

    protected static Estimate? Exactly(double? value) => value is { } known ? new Estimate(known, null) : null;

    protected static Estimate? Residual(Quantity quantity) =>
        quantity.Residual is { } residual ? new Estimate(residual, quantity.Measured?.Error) : null;

    /// <summary>The levels worth drawing, thinned where a hot gas has too many to tell apart.</summary>
    protected static int[] VisibleLevels(IEnumerable<PointOutcome> points)
    {
        int count = Math.Max(FewestLevels, 2 + points.Max(point => point.Occupations.ToList().FindLastIndex(
            p => p.Reference > Invisible || p.Measured?.Mean > Invisible)));
        int stride = 1 + (count - 1) / MostLevels;
        return [.. Enumerable.Range(0, count).Where(level => level % stride == 0)];
    }

    protected static IEnumerable<(double, T)> ByLevel<T>(PointOutcome point, int[] levels, Func<Quantity, T> value) =>
        from level in levels where level < point.Occupations.Count select ((double)level, value(point.Occupations[level]));

    protected static IEnumerable<double> Grid(double from, double to, int steps = 120) =>
        Enumerable.Range(0, steps + 1).Select(step => from + (to - from) * step / steps);

    /// <summary>A function of T in ħω, from zero to just beyond the curve's hottest point.</summary>
    protected static IEnumerable<(double, double?)> OverTemperatures(Curve curve, Func<double, double> function) =>
        Grid(0, 1.04 * curve.Points[^1].Temperature, steps: 80)
            .Select(t => (t / curve.Points[0].TemperatureUnit, (double?)function(t / curve.Trap.Energy)));

    /// <summary>What the forces add is 0 in a sweep without any.</summary>
    protected bool IsWorthDrawing(string name) =>
        name == Observable.Underlying(name) || Results.Points.Any(point => point.ShowsInteractionEnergy);

    /// <summary>Such as "scattering length a (a₀)".</summary>
    protected string AxisTitle(SweptKey key) =>
        key.Title + (key.Title.EndsWith(key.Symbol, StringComparison.Ordinal) ? "" : $" {key.Symbol}")
        + (Notation.Unit(Results.Study, key) is { Length: > 0 } unit ? $" ({unit})" : "");

    /// <summary>Such as "S (k_B)".</summary>
    protected string AxisTitle(string symbol, Comparison observable) =>
        Notation.Unit(Results.Study, observable) is { Length: > 0 } unit ? $"{symbol} ({unit})" : symbol;

    /// <summary>A chart whose horizontal axis is a swept key, with what these points have in common in its title.</summary>
    protected Chart Against(SweptKey key, string title, string vertical, IReadOnlyList<PointOutcome> points, string? subtitle)
    {
        string common = new SystemFacts(Results.Study, points).Common;
        var chart = new Chart(common == "" ? title : $"{title}: {common}", AxisTitle(key), vertical, subtitle);
        chart.X.MinimumMajorStep = key.Row.ValueIn(Results.Study) is double[]? 0 : 1;
        return chart;
    }

    /// <summary>Such as "density (1/nm²)".</summary>
    protected string AxisTitle(string name, PhysicalDimension dimension) =>
        Notation.Unit(Results.Study, dimension) is { Length: > 0 } unit ? $"{name} ({unit})" : name;

    /// <summary>An observable's name as that of its file, where an underscore would be read as a subscript.</summary>
    protected static string FileName(string name) => name.Replace('_', '-').Replace('.', '-');

    protected string Title(Curve curve) => Results.IsSimulated ? $"{curve.MethodLabel}, {curve.SystemLabel}" : curve.SystemLabel;

    protected string At(PointOutcome point) =>
        $"T = {Notation.Significant(point.TypedTemperature, 4)} {Notation.Unit(Results.Study, SweptKeys.Temperature)}";
}
