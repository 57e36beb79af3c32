using System.Globalization;
using System.Numerics;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Client.Studies;

/// <summary>The values of { from, to, count }, { from, to, step } or { from, to, count, scale = "log" }.</summary>
/// <remarks>Even steps are taken in decimal, so that steps of 0.1 give the same bits as 0.1, 0.2, 0.3 written out.</remarks>
internal static class NumberRange
{
    private const int MostValues = 10_000;

    /// <summary>The share of a step by which the last may miss the end, as it does after a conversion of units.</summary>
    private const decimal Slack = 1e-9m;

    private static readonly ValueFormat<string> Scale = ValueFormats.Choice(["linear", "log"]);

    public static T[] Read<T>(SettingTable range, ValueFormat<T> format, TrapUnits trap)
        where T : INumber<T>
    {
        range.Allow("from", "to", "count", "step", "scale");
        if (!Has("from") || !Has("to") || Has("count") == Has("step"))
        {
            throw range.Origin.Refuse("a range needs from, to, and either count or step, as in { from = 5, to = 30, count = 6 }.");
        }

        double[] ends = InputException.ReadAll(["from", "to"], end => double.CreateChecked(format.Read(range.Entries[end], trap)));
        bool isLog = Has("scale") && Scale.Read(range.Entries["scale"], trap) == "log";
        IEnumerable<double> values = (Has("step"), isLog) switch
        {
            (true, true) => throw range.Origin.Refuse("a logarithmic range has no even step. Give count instead."),
            (true, false) => Stepped(Exact(ends[0]), Exact(ends[1]), range.Entries["step"], format.Units, trap),
            (false, true) when Math.Sign(ends[0]) * Math.Sign(ends[1]) != 1 =>
                throw range.Origin.Refuse("a logarithmic range cannot reach or cross 0. Give two ends of one sign, or leave out scale."),
            (false, true) => Geometric(ends[0], ends[1], Count()),
            (false, false) => Even(Exact(ends[0]), Exact(ends[1]), Count()),
        };

        // Read like any other value, since a count must also be whole.
        return [.. values.Select(value => format.Read(new Scalar(range.Origin, Numeral.Write(value)), trap))];

        bool Has(string name) => range.Entries.ContainsKey(name);

        int Count() => ValueFormats.Count(ends[0] == ends[1] ? 1 : 2, MostValues).Read(range.Entries["count"], trap);
    }

    /// <summary>A range whose ends were converted from other units still passes through 0 exactly.</summary>
    private static IEnumerable<double> Even(decimal from, decimal to, int count) => Enumerable.Range(0, count)
        .Select(index => from + (to - from) * index / Math.Max(1, count - 1))
        .Select(value => from * Math.Sign(to) < 0 && Math.Abs(value) < 1e-14m * Math.Abs(to - from) ? 0 : Parse($"{value}"));

    /// <summary>Up to the end, which is included if a step lands on it.</summary>
    private static IEnumerable<double> Stepped(decimal from, decimal to, Setting setting, AcceptedUnits units, TrapUnits trap)
    {
        double given = ValueFormats.Number(-1e12, 1e12, units).Read(setting, trap);
        decimal step = Math.Abs(Exact(given)), span = Math.Abs(to - from);
        if (step == 0 || (given < 0 && to > from) || span / MostValues >= step)
        {
            throw setting.Origin.Refuse($"does not lead from one end to the other in fewer than {MostValues} steps. Give a larger step.");
        }

        int steps = (int)(span / step + Slack);
        return Even(from, steps > 0 && Math.Abs(span / step - steps) <= Slack ? to : from + Math.Sign(to - from) * steps * step, steps + 1);
    }

    /// <summary>Rounded to 14 digits, so that the decades are exact whatever the last bits of a power are.</summary>
    private static IEnumerable<double> Geometric(double from, double to, int count) => Enumerable.Range(0, count).Select(index =>
        index == 0 ? from
        : index == count - 1 ? to
        : Parse($"{from * Math.Pow(to / from, index / (count - 1.0)):G14}"));

    private static decimal Exact(double value) => decimal.Parse(Numeral.Write(value), NumberStyles.Float, CultureInfo.InvariantCulture);

    private static double Parse(FormattableString number) =>
        double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
