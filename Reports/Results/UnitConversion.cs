using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Reports.Results;

/// <summary>From oscillator units to a study's.</summary>
internal static class UnitConversion
{
    public static Comparison In(this Comparison comparison, TrapUnits trap)
    {
        double unit = Size(comparison.Dimension, trap);
        Quantity Converted(Quantity value) =>
            new(value.Measured.Times(unit), value.Ideal * unit, value.Exact * unit, value.Distance)
            {
                Bias = value.Bias * unit,
                Truncation = value.Truncation * unit,
            };
        Axis Stretched(Axis axis) => axis with { Values = Spool.Map(axis.Values, at => at * Size(axis.Dimension, trap)) };
        return comparison with
        {
            Values = Spool.Map(comparison.Values, Converted),
            Axes = [.. comparison.Axes.Select(Stretched)],
            Interval = comparison.Interval is var (from, to) ? (from * trap.Energy, to * trap.Energy) : null,
        };
    }

    public static Estimate In(this PublishedEnergy value, TrapUnits trap) => new(value.Energy * trap.Energy, value.Error * trap.Energy);

    public static Estimate? Times(this Estimate? estimate, double unit) =>
        estimate is { } value ? new Estimate(value.Mean * unit, value.Error * unit) : null;

    private static double Size(PhysicalDimension dimension, TrapUnits trap) =>
        Math.Pow(trap.Energy, dimension.Energy) * Math.Pow(trap.Length, dimension.Length);
}
