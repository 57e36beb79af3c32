using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Reports.Results;

/// <summary>An observable beside its canonical values, all in one unit.</summary>
/// <param name="Measured">Null before the first sample, and where nothing was simulated.</param>
/// <param name="Ideal">The ideal gas's value.</param>
/// <param name="Exact">From diagonalisation, where it applies.</param>
/// <param name="Allowance">How far a flawless run may end from the reference; null where the two cannot be compared.</param>
internal sealed record Quantity(Estimate? Measured, double Ideal, double? Exact, double? Allowance = null)
{
    public double Reference => Exact ?? Ideal;

    public double? Residual => Measured?.Mean - Reference;

    /// <summary>The residual in error bars. The allowance widens the bar, which in a frozen point is next to nothing.</summary>
    public double? Distance => Allowance is { } allowance ? Residual / double.Hypot(Measured?.Error ?? 0, allowance) : null;

    public Quantity Times(double unit) => new(Measured.Times(unit), Ideal * unit, Exact * unit, Allowance * unit);
}

internal static class EstimateUnits
{
    public static Estimate? Times(this Estimate? estimate, double unit) =>
        estimate is { } value ? new Estimate(value.Mean * unit, value.Error * unit) : null;
}
