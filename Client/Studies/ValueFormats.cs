using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Client.Studies;

/// <summary>How a value is read from a study (or refused), and how it is written back.</summary>
internal sealed record ValueFormat<T>(Func<Setting, TrapUnits, T> Read, Func<T, JsonNode?> Write)
{
    public Measure Measure { get; init; }
}

/// <summary>The formats of the values that study keys take.</summary>
internal static partial class ValueFormats
{
    public static ValueFormat<string> Name { get; } =
        new((setting, _) => SweepName.Check(setting.TextOr("one name"), setting.Origin), name => name);

    public static ValueFormat<bool> Switch { get; } = Choice([true, false]) with { Write = on => on };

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
    public static ValueFormat<T> Count<T>(Limits limits)
        where T : IBinaryInteger<T>
    {
        (T least, T most) = (T.CreateSaturating(limits.Least), T.CreateSaturating(limits.Most));
        string expected = string.Create(CultureInfo.InvariantCulture, $"a whole number from {least} to {most}{limits.Proviso}");
        return new(Read, count => long.CreateChecked(count));

        T Read(Setting setting, TrapUnits trap) =>
            Numeral.Read(setting, expected) is { Unit: "", IsTimesTwoPi: false } number && number.ToDecimal() is { } value
            && decimal.IsInteger(value) && value >= decimal.CreateChecked(least) && value <= decimal.CreateChecked(most)
                ? T.CreateChecked(value)
                : throw Impossible(setting, expected);
    }

    /// <summary>The whole number that 64 bits make, if they are written as such and the highest is set; else null.</summary>
    public static long? WrappedBits(Setting setting) =>
        Numeral.Read(setting, "a whole number") is { IsBitPattern: true } bits && bits.ToDecimal() is > long.MaxValue and <= ulong.MaxValue
            ? unchecked((long)(ulong)bits.ToDecimal()!.Value)
            : null;

    /// <summary>For a seed, of which only the bits count.</summary>
    public static ValueFormat<long> OrBits(this ValueFormat<long> count) =>
        count with { Read = (setting, trap) => WrappedBits(setting) ?? count.Read(setting, trap) };

    public static ValueFormat<double> Number(StudyKey key) => Number(Limits.Of(key), key.Measure);

    public static ValueFormat<double> Number(Limits limits, Measure measure = Measure.None)
    {
        return new(Read, number => number) { Measure = measure };

        double Read(Setting setting, TrapUnits trap)
        {
            string expected = $"a number from {Numeral.Write(limits.Least)} to {Numeral.Write(limits.Most)}"
                + $" {measure.BareUnit(trap.System)?.Symbol}".TrimEnd() + limits.Proviso;
            double value = measure.Convert(Numeral.Read(setting, expected), trap, setting.Origin);
            return value >= limits.Least && value <= limits.Most ? value : throw Impossible(setting, expected);
        }
    }

    /// <summary>A value that may be left out.</summary>
    public static ValueFormat<T?> Optional<T>(this ValueFormat<T> format)
        where T : struct => new((setting, trap) => format.Read(setting, trap), value => value is { } given ? format.Write(given) : null);

    /// <summary>One value, or a list of different values to sweep over.</summary>
    public static ValueFormat<T[]> Listed<T>(this ValueFormat<T> format) =>
        format.Listed((setting, trap) => InputException.ReadAll(Items(setting), item => format.Read(item, trap)));

    /// <summary>The same, for values that are found in a setting in a way of their own.</summary>
    public static ValueFormat<T[]> Listed<T>(this ValueFormat<T> format, Func<Setting, TrapUnits, T[]> readAll) => new(
        (setting, trap) => Different(setting, readAll(setting, trap), format),
        values => values switch
        {
            [] => null,
            [T only] => format.Write(only),
            _ => new JsonArray([.. values.Select(format.Write)]),
        });

    /// <summary>One number, a <see cref="NumberRange"/>, or a list of either. Ranges may share values.</summary>
    public static ValueFormat<T[]> Swept<T>(this ValueFormat<T> format)
        where T : INumber<T> => format.Listed((setting, trap) =>
        {
            Setting[] items = NumberRange.ExpandAll(setting, format, trap);

            // A range that is wrong is so in most of its values, and the first says it.
            return Items(setting).Any(item => item is SettingTable)
                ? [.. items.Select(item => format.Read(item, trap)).Distinct()]
                : WithoutSeams(InputException.ReadAll(items, item => format.Read(item, trap)));
        });

    /// <summary>Like <see cref="Swept"/>, but a 0 beside other counts is left out: the empty trap needs no run.</summary>
    public static ValueFormat<int[]> SweptFromZero(this ValueFormat<int> count)
    {
        static bool IsZero(Setting item) => Numeral.Read(item, "a whole number") is { Unit: "" } number && number.ToDouble() == 0;
        ValueFormat<int[]> withZero = (count with { Read = (item, trap) => IsZero(item) ? 0 : count.Read(item, trap) }).Swept();
        return withZero with
        {
            Read = (setting, trap) =>
                Array.FindAll(withZero.Read(setting, trap), value => value > 0) is [_, ..] some ? some : count.Swept().Read(setting, trap),
        };
    }

    /// <summary>For a key that cannot be swept. Commas that can belong to one number are left to that number's refusal.</summary>
    public static ValueFormat<T> Unswept<T>(this ValueFormat<T> format) => format with
    {
        Read = (setting, trap) => setting is SettingList || (Items(setting).Skip(1).Any() && !OneNumber().IsMatch(setting.TextOr("")))
            ? throw setting.Origin.Refuse("takes one value, not a list, since it cannot be swept. Give each value a study of its own.")
            : format.Read(setting, trap),
    };

    /// <summary>Like <see cref="Swept"/>, but always an ascending list.</summary>
    public static ValueFormat<double[]> Series(this ValueFormat<double> format) => new(
        (setting, trap) => [.. format.Swept().Read(setting, trap).Order()],
        values => new JsonArray([.. values.Select(format.Write)]));

    /// <summary>A list's items. In a flag, commas alone make a list, unless it reads as one number with a decimal comma.</summary>
    public static IEnumerable<Setting> Items(Setting setting) => setting switch
    {
        SettingList { Items: [] } =>
            throw setting.Origin.Refuse("the list is empty. Give at least one value, or leave the key out."),
        SettingList list => list.Items,
        Scalar { Origin.Line: 0 } flag when !DecimalComma().IsMatch(flag.Text) =>
            flag.Text.Split(',').Select(item => flag with { Text = item }),
        _ => [setting],
    };

    /// <summary>Two ranges that a script has joined both hold the end that they share, as in 1, 2, 3, 3, 5, 7.</summary>
    private static T[] WithoutSeams<T>(T[] values)
        where T : INumber<T> =>
        [.. values.Where((value, at) => at < 2 || at == values.Length - 1 || value != values[at - 1])];

    /// <summary>Refuses a repeated value. Two that differ by rounding alone, as scripts write them, are one.</summary>
    private static T[] Different<T>(Setting setting, T[] values, ValueFormat<T> format) =>
        values.GroupBy(value => format.Write(value)?.ToJsonString()).FirstOrDefault(same => same.Count() > 1) is { } repeated
            ? throw setting.Origin.Refuse($"{repeated.Key} is listed twice. List each value once"
                + (MayBeDecimalCommas(values) ? ", and write decimals with a point, not a comma." : "."))
            : values is double[] numbers ? (T[])(object)SweptValue.WithoutRoundingTwins(numbers) : values;

    /// <summary>Decimal commas split real numbers into whole ones, as 2,5,3,5 does.</summary>
    private static bool MayBeDecimalCommas<T>(T[] values) => values is double[] numbers && numbers.All(double.IsInteger);

    private static InputException Impossible(Setting setting, string expected) =>
        setting.Origin.Refuse($"{Spelling.Show(setting.TextOr(expected))} is not possible. Give {expected}.");

    // "2,5 MeV", "2,05" and "2,5; 7,5".
    [GeneratedRegex(@"^\s*[0-9]+,[0-9]+\s*[\p{L}-[eE]]|,0[0-9]|;")]
    private static partial Regex DecimalComma();

    // "0,5", "1.000,5" and "1,000,000.5", with or without an exponent and a unit.
    [GeneratedRegex(@"^[+-]?([0-9]+,[0-9]+|[1-9][0-9]{0,2}((\.[0-9]{3})+,[0-9]+|(,[0-9]{3})+(\.[0-9]*)?))(\s*\p{L}[^,]*)?$")]
    private static partial Regex OneNumber();
}
