using OrleansThermostat.Physics.Statistics;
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

    /// <summary>ħω in <see cref="EnergyUnit"/>.</summary>
    protected double Quantum => Results.Study.Trap.Energy;

    protected string TemperatureAxis => $"temperature T ({EnergyUnit})";

    protected string PositionAxis => $"position x ({Notation.LengthUnit(Results.Study)})";

    /// <summary>The simulated curves, or one for each system where there are only references.</summary>
    protected IEnumerable<Curve> Curves => Results.IsSimulated ? Results.Curves : Results.Systems;

    protected static string ReferenceName(PointOutcome point) =>
        point.Reference.Kind == ReferenceKind.Diagonalisation ? "exact diagonalisation" : "ideal gas";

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

    /// <summary>A function of T in ħω, from zero to just beyond the sweep's hottest point.</summary>
    protected IEnumerable<(double, double?)> OverTemperatures(Func<double, double> function) =>
        Grid(0, 1.04 * Results.Study.Temperatures[^1]).Select(t => (t, (double?)function(t / Quantum)));

    protected string At(double temperature) => $"T = {Notation.Significant(temperature, 4)} {EnergyUnit}";
}
