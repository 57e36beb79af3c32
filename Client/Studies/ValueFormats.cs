using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Client.Studies;

/// <summary>How a value is read from a study (or refused), and how it is written back.</summary>
internal sealed record ValueFormat<T>(Func<Setting, TrapUnits, T> Read, Func<T, JsonNode?> Write);

/// <summary>The formats of the values that study keys take.</summary>
internal static partial class ValueFormats
{
    private const int MostTemperatures = 10_000;

    public static ValueFormat<string> Name { get; } =
        new((setting, _) => SweepName.Check(setting.TextOr("one name"), setting.Origin), name => name);

    public static string NameOf<T>(T choice) => choice!.ToString()!.ToLowerInvariant();

    /// <summary>One of a few words, in any letter case.</summary>
    public static ValueFormat<T> Choice<T>(IEnumerable<T> choices)
    {
        Dictionary<string, T> byName = choices.ToDictionary(NameOf, StringComparer.OrdinalIgnoreCase);
        string expected = string.Join(" | ", byName.Keys);
        return new(Read, choice => NameOf(choice));

        T Read(Setting setting, TrapUnits trap)
        {
            string word = setting.TextOr(expected);
            return byName.TryGetValue(word, out T? choice)
                ? choice
                : throw setting.Origin.Refuse($"'{Spelling.Show(word)}' is unknown. {Spelling.Suggest(word, byName.Keys)}");
        }
    }

    /// <summary>A whole number, which may be written 8, 8.0 or 1e4.</summary>
    public static ValueFormat<T> Count<T>(T least, T most)
        where T : IBinaryInteger<T>
    {
        string expected = string.Create(CultureInfo.InvariantCulture, $"a whole number from {least} to {most}");
        return new(Read, count => long.CreateChecked(count));

        T Read(Setting setting, TrapUnits trap) =>
            Numeral.Read(setting, expected) is { Unit: "" } number && number.ToDecimal() is { } value && decimal.IsInteger(value)
            && value >= decimal.CreateChecked(least) && value <= decimal.CreateChecked(most)
                ? T.CreateChecked(value)
                : throw Impossible(setting, expected);
    }

    public static ValueFormat<double> Number(double least, double most, AcceptedUnits? units = null)
    {
        string expected = $"a number from {Numeral.Write(least)} to {Numeral.Write(most)}";
        return new(Read, number => number);

        double Read(Setting setting, TrapUnits trap)
        {
            double value = (units ?? AcceptedUnits.None).Convert(Numeral.Read(setting, expected), trap, setting.Origin);
            return value >= least && value <= most ? value : throw Impossible(setting, expected);
        }
    }

    /// <summary>A value that may be left out.</summary>
    public static ValueFormat<T?> Optional<T>(this ValueFormat<T> format)
        where T : struct => new((setting, trap) => format.Read(setting, trap), value => value is { } given ? format.Write(given) : null);

    /// <summary>One value, or a list of different values to sweep over.</summary>
    public static ValueFormat<T[]> Swept<T>(this ValueFormat<T> format) => new(
        (setting, trap) => Different(setting, InputException.ReadAll(Items(setting), item => format.Read(item, trap)), format),
        values => values switch
        {
            [] => null,
            [T only] => format.Write(only),
            _ => new JsonArray([.. values.Select(format.Write)]),
        });

    /// <summary>Like <see cref="Swept"/>, or evenly spaced values: { from, to, count }. Always an ascending list.</summary>
    public static ValueFormat<double[]> Series(this ValueFormat<double> format) => new(
        (setting, trap) =>
        {
            double[] values = setting is SettingTable range ? EvenlySpaced(range, format, trap) : format.Swept().Read(setting, trap);
            return [.. Different(setting, values, format).Order()];
        },
        values => new JsonArray([.. values.Select(format.Write)]));

    private static double[] EvenlySpaced(SettingTable range, ValueFormat<double> format, TrapUnits trap)
    {
        range.Allow("from", "to", "count");
        if (range.Entries.Count < 3)
        {
            throw range.Origin.Refuse("a range needs all three of its keys, as in { from = 5, to = 30, count = 6 }.");
        }

        // In decimal, so that steps of 0.1 give the same bits as 0.1, 0.2, 0.3 written out.
        decimal[] ends = InputException.ReadAll(["from", "to"], end => decimal.Parse(
            Numeral.Write(format.Read(range.Entries[end], trap)), NumberStyles.Float, CultureInfo.InvariantCulture));
        int count = Count(ends[0] == ends[1] ? 1 : 2, MostTemperatures).Read(range.Entries["count"], trap);
        return
        [
            .. Enumerable.Range(0, count)
                .Select(step => ends[0] + (ends[1] - ends[0]) * step / Math.Max(1, count - 1))
                .Select(value => double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)),
        ];
    }

    /// <summary>A list's items. In a flag, commas alone make a list, unless it reads as one number with a decimal comma.</summary>
    private static IEnumerable<Setting> Items(Setting setting) => setting switch
    {
        SettingList { Items: [] } =>
            throw setting.Origin.Refuse("the list is empty. Give at least one value, or leave the key out."),
        SettingList list => list.Items,
        Scalar { Origin.Line: 0 } flag when !DecimalComma().IsMatch(flag.Text) =>
            flag.Text.Split(',').Select(item => flag with { Text = item }),
        _ => [setting],
    };

    /// <summary>Refuses a repeated value. Two that differ by rounding alone, as scripts write them, are one.</summary>
    private static T[] Different<T>(Setting setting, T[] values, ValueFormat<T> format) =>
        values.GroupBy(value => value).FirstOrDefault(same => same.Count() > 1) is { } repeated
            ? throw setting.Origin.Refuse(
                $"{format.Write(repeated.Key)} is listed twice. List each value once, and write decimals with a point, not a comma.")
            : values is double[] numbers ? (T[])(object)SweptValue.WithoutRoundingTwins(numbers) : values;

    private static InputException Impossible(Setting setting, string expected) =>
        setting.Origin.Refuse($"{Spelling.Show(setting.TextOr(expected))} is not possible. Give {expected}.");

    // "2,5 MeV", "2,05" and "2,5; 7,5".
    [GeneratedRegex(@"^\s*[0-9]+,[0-9]+\s*[\p{L}-[eE]]|,0[0-9]|;")]
    private static partial Regex DecimalComma();
}
