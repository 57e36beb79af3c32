using System.Globalization;
using System.Numerics;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Client.Studies;

/// <summary>The values of { from, to, count }, { from, to, step } or { from, to, count, scale = "log" }.</summary>
/// <remarks>
/// Steps are taken in decimal, and in the unit of the ends, so that steps of 0.1 K give the bits of 0.1 K, 0.2 K, 0.3 K written out.
/// </remarks>
internal static class NumberRange
{
    private const int MostValues = 10_000;

    /// <summary>The share of a step by which the last may miss the end, as it does after a conversion of units.</summary>
    private const decimal Slack = 1e-9m;

    private static readonly ValueFormat<string> Scale = ValueFormats.Choice(["linear", "log"]);

    /// <summary>The values of a number, a range, or a list of either, as they would be listed.</summary>
    public static Setting[] ExpandAll<T>(Setting setting, ValueFormat<T> format, TrapUnits trap)
        where T : INumber<T>
    {
        Setting[] items = [.. ValueFormats.Items(setting)];
        int most = Math.Max(items.Length, SizeRules.MostPoints);
        Setting[] values = [.. items.SelectMany(item => item is SettingTable range ? Expand(range, format, trap) : [item]).Take(most + 1)];
        return values.Length <= most
            ? values
            : throw setting.Origin.Refuse($"the ranges hold more values than the limit of {most}. Split the study into several sweeps.");
    }

    /// <summary>The values as they would be listed. They are yet to be read, since a count must also be whole.</summary>
    public static Setting[] Expand<T>(SettingTable range, ValueFormat<T> format, TrapUnits trap)
        where T : INumber<T>
    {
        range.Allow("from", "to", "count", "step", "scale");
        if (!Has("from") || !Has("to") || Has("count") == Has("step"))
        {
            throw range.Origin.Refuse("a range needs from, to, and either count or step, as in { from = 5, to = 30, count = 6 }.");
        }

        Setting[] given = [range.Entries["from"], range.Entries["to"]];
        InputException.ReadAll(given, end => format.Read(end, trap));
        Unit? unit = UnitOfEnds(range, format.Measure, trap);
        double[] ends = Array.ConvertAll(given, end => In(unit, end, format.Measure, trap));
        bool isLog = Has("scale") && Scale.Read(range.Entries["scale"], trap) == "log";
        IEnumerable<double> values = (Has("step"), isLog) switch
        {
            (true, true) => throw range.Origin.Refuse("a logarithmic range has no even step. Give count instead."),
            (true, false) => Stepped(Exact(ends[0]), Exact(ends[1]), Step(), range.Entries["step"].Origin),
            (false, true) when Math.Sign(ends[0]) * Math.Sign(ends[1]) != 1 =>
                throw range.Origin.Refuse("a logarithmic range cannot reach or cross 0. Give two ends of one sign, or leave out scale."),
            (false, true) => Geometric(ends[0], ends[1], Count()),
            (false, false) => Even(Exact(ends[0]), Exact(ends[1]), Count()),
        };

        return [.. values.Select(value => new Scalar(range.Origin, $"{Numeral.Write(value)} {unit?.Symbol}".TrimEnd()))];

        bool Has(string name) => range.Entries.ContainsKey(name);

        int Count() => ValueFormats.Count<int>(new(ends[0] == ends[1] ? 1 : 2, MostValues)).Read(range.Entries["count"], trap);

        double Step()
        {
            double bare = ValueFormats.Number(new(-1e12, 1e12), format.Measure).Read(range.Entries["step"], trap);
            return StepTakesUnit(range, format.Measure, trap) ? bare : In(unit, range.Entries["step"], format.Measure, trap);
        }
    }

    /// <summary>Whether its step is bare, and counts in the unit of its ends. One that is too fine for that keeps its own.</summary>
    public static bool StepTakesUnit(SettingTable range, Measure measure, TrapUnits trap) =>
        range.Entries.TryGetValue("step", out Setting? setting) && NumberIn(setting) is { Unit: "" } step
        && UnitOfEnds(range, measure, trap) is not null
        && Math.Abs(NumberIn(range.Entries["to"]).ToDouble() - NumberIn(range.Entries["from"]).ToDouble())
            < MostValues * Math.Abs(step.ToDouble());

    /// <summary>Null unless both have the same. Zero is the same in any.</summary>
    private static Unit? UnitOfEnds(SettingTable range, Measure measure, TrapUnits trap) =>
        new[] { range.Entries["from"], range.Entries["to"] }.Where(end => NumberIn(end).ToDouble() != 0)
            .Select(end => measure.UnitOf(NumberIn(end), trap.System, end.Origin)).Distinct().ToArray() is [var only]
            ? only
            : null;

    /// <summary>A number in this unit, or as a bare one for null.</summary>
    private static double In(Unit? unit, Setting setting, Measure measure, TrapUnits trap)
    {
        Numeral number = NumberIn(setting);
        double bare = measure.Convert(number, trap, setting.Origin);
        return unit is null ? bare
            : measure.UnitOf(number, trap.System, setting.Origin) == unit ? number.ToDouble()
            : Parse($"{bare / unit.SizeIn(trap):G14}");
    }

    private static Numeral NumberIn(Setting setting) => Numeral.Read(setting, "a number");

    /// <summary>A range whose ends were converted from other units still passes through 0 exactly.</summary>
    private static IEnumerable<double> Even(decimal from, decimal to, int count) => Enumerable.Range(0, count)
        .Select(index => from + (to - from) * index / Math.Max(1, count - 1))
        .Select(value => from * Math.Sign(to) < 0 && Math.Abs(value) < 1e-14m * Math.Abs(to - from) ? 0 : Parse($"{value}"));

    /// <summary>Up to the end, which is included if a step lands on it.</summary>
    private static IEnumerable<double> Stepped(decimal from, decimal to, double given, Origin origin)
    {
        decimal step = Math.Abs(Exact(given)), span = Math.Abs(to - from);
        if (step == 0 || (given < 0 && to > from) || span / MostValues >= step)
        {
            throw origin.Refuse($"does not lead from one end to the other in fewer than {MostValues} steps. Give a larger step.");
        }

        int steps = (int)(span / step + Slack);
        return Even(from, steps > 0 && Math.Abs(span / step - steps) <= Slack ? to : from + Math.Sign(to - from) * steps * step, steps + 1);
    }

    /// <summary>Rounded to 14 digits, so that the decades are exact whatever the last bits of a power are.</summary>
    private static IEnumerable<double> Geometric(double from, double to, int count) => Enumerable.Range(0, count).Select(index =>
        index == 0 ? from
        : index == count - 1 ? to
        : Parse($"{from * Math.Pow(to / from, index / (count - 1.0)):G14}"));

    private static decimal Exact(double value) =>
        decimal.Parse(Numeral.Write(Math.Clamp(value, -1e24, 1e24)), NumberStyles.Float, CultureInfo.InvariantCulture);

    private static double Parse(FormattableString number) =>
        double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
