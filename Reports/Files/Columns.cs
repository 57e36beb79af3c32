using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Units;
using OrleansThermostat.Reports.Results;
using Cell = (string Header, object? Value);

namespace OrleansThermostat.Reports.Files;

/// <summary>The cells of any observable, under headers that end with their unit.</summary>
internal sealed class Columns(TrapUnits trap)
{
    public string Energy { get; } = InHeader(trap.EnergyUnit);

    public string Time { get; } = InHeader(trap.TimeUnit);

    /// <summary>An observable's name as an identifier.</summary>
    public static string Stem(string name) => name.Replace('.', '_');

    public static Cell[] Measured(string name, string unit, Estimate? estimate) =>
        [($"{name}{unit}", estimate?.Mean), ($"{name}_error{unit}", estimate?.Error)];

    public static Cell[] Compared(string name, string unit, Quantity quantity) =>
    [
        .. Measured(name, unit, quantity.Measured),
        ($"{name}_ideal{unit}", quantity.Ideal),
        ($"{name}_exact{unit}", quantity.Exact),
    ];

    /// <summary>Such as "_per_nm2"; empty for a pure number.</summary>
    public string Unit(PhysicalDimension dimension) => Power(Energy, dimension.Energy) + Power(InHeader(trap.LengthUnit), dimension.Length);

    /// <summary>One value of an observable, with its references if it has any.</summary>
    public Cell[] Of(Comparison observable, int index)
    {
        string name = ReleasedColumns.ValueName(observable.Name) ?? Stem(observable.Name);
        string unit = Notation.IsInBoltzmanns(observable) ? "_kB" : Unit(observable.Dimension);
        Quantity value = observable.Values[index];
        Cell[] interval = observable.Interval is var (from, to) ? [($"{name}_from{Energy}", from), ($"{name}_to{Energy}", to)] : [];
        return [.. value.Reference is null ? Measured(name, unit, value.Measured) : Compared(name, unit, value), .. interval];
    }

    /// <summary>Where on its axes a value stands.</summary>
    public Cell[] Place(Comparison observable, int index)
    {
        var cells = new Cell[observable.Axes.Count];
        for (int i = cells.Length - 1; i >= 0; i--)
        {
            Axis axis = observable.Axes[i];
            (index, int along) = Math.DivRem(index, axis.Values.Count);
            cells[i] = (ReleasedFields.AxisName(observable, axis) + Unit(axis.Dimension), axis.Values[along]);
        }

        return cells;
    }

    private static string Power(string unit, int power) =>
        power == 0 ? "" : $"{(power < 0 ? "_per" : "")}{unit}{(Math.Abs(power) > 1 ? $"{Math.Abs(power)}" : "")}";

    /// <summary>Such as "_fm_per_c": numpy drops from a header whatever an identifier cannot hold.</summary>
    private static string InHeader(string unit) =>
        "_" + unit.Replace("1/", "per_", StringComparison.Ordinal).Replace("/", "_per_", StringComparison.Ordinal).Replace(' ', '_');
}
