using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Units;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Tables;

/// <summary>A unit as a header ends with it, such as "_per_nm2", and as results.json has it, such as "1/nm^2".</summary>
internal readonly record struct ColumnUnit(string InHeader, string Plain)
{
    public static ColumnUnit None { get; } = new("", "");

    public static ColumnUnit Boltzmann { get; } = new("_kB", "k_B");

    public static ColumnUnit Sigma { get; } = new("_sigma", "");

    public static ColumnUnit Named(string plain) => new(Spelt(plain), plain);

    public static ColumnUnit Of(TrapUnits trap, PhysicalDimension dimension) => new(
        Power(Spelt(trap.EnergyUnit), dimension.Energy) + Power(Spelt(trap.LengthUnit), dimension.Length),
        Notation.PlainUnit(trap, dimension));

    public static ColumnUnit Of(TrapUnits trap, Comparison result) =>
        Notation.IsInBoltzmanns(result) ? Boltzmann : Of(trap, result.Dimension);

    /// <summary>A column of numbers in this unit.</summary>
    public TableColumn Column(string name, string? field, Func<int, object?> valueAt) =>
        new(name + InHeader, name, field, valueAt) { Unit = Plain };

    /// <inheritdoc cref="Column"/>
    public TableColumn Constant(string name, string? field, double? value) => Column(name, field, _ => value);

    private static string Power(string unit, int power) =>
        power == 0 ? "" : $"{(power < 0 ? "_per" : "")}{unit}{(Math.Abs(power) > 1 ? $"{Math.Abs(power)}" : "")}";

    /// <summary>Such as "_fm_per_c": numpy drops from a header whatever an identifier cannot hold.</summary>
    private static string Spelt(string unit) =>
        "_" + unit.Replace("1/", "per_", StringComparison.Ordinal).Replace("/", "_per_", StringComparison.Ordinal).Replace(' ', '_');
}
