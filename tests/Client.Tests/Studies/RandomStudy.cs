using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>A study whose values come from the whole range of every row of <see cref="StudyKeys"/>.</summary>
/// <remarks>
/// Nearly every blind draw breaks a rule. So the keys that a refusal names are drawn again or left out, as a user would do,
/// and no rule is written down here.
/// </remarks>
internal sealed class RandomStudy
{
    private const int MostRepairs = 40;
    private const int Halvings = 30;

    private static readonly string[] Names = ["s", "Größe 温度", "<b>&amp;'\"[x]", "{0} %s $HOME", new('n', 100)];

    private readonly Dictionary<StudyKey, JsonNode> _values = [];
    private readonly Random _random;

    public RandomStudy(int seed)
    {
        _random = new Random(seed);
        foreach (StudyKey key in StudyKeys.All.Where(key => IsAlwaysGiven(key) || Chance(key.Swept?.DescribesSystem == true ? 0.4 : 0.2)))
        {
            _values[key] = Draw(key);
        }

        for (int repair = 0; repair < MostRepairs && Problems() is [_, ..] problems; repair++)
        {
            // Keys that exclude each other can be drawn again for ever, so in the end they are left out.
            double chanceToLeaveOut = repair < MostRepairs / 2 ? 0.3 : 1;
            Array.ForEach([.. problems.Select(BlamedKey).Distinct()], key => Repair(key, chanceToLeaveOut));
        }

        KeyValuePair<StudyKey, JsonNode>[] numbers = [.. _values.Where(value => HasRange(value.Key) && value.Value is JsonValue)];
        if (numbers.Length > 0 && Problems() is [])
        {
            PushToItsLimit(Pick(numbers).Key);
        }
    }

    public IEnumerable<StudyKey> Keys => _values.Keys;

    /// <summary>The study file, in JSON.</summary>
    public string Text
    {
        get
        {
            JsonObject file = [];
            foreach ((StudyKey key, JsonNode value) in _values)
            {
                (key.Section == "" ? file : file[key.Section] ??= new JsonObject())[key.Leaf] = value.DeepClone();
            }

            return file.ToJsonString();
        }
    }

    /// <summary>Why the study is refused; none if it is accepted.</summary>
    public IReadOnlyList<string> Problems()
    {
        string text = Text;
        return Record.Exception(() => StudyText.Read(text)) switch
        {
            null => [],
            InputException refusal => refusal.Problems,
            var crash => throw new InvalidOperationException($"The reader has crashed on {text}", crash),
        };
    }

    // The default temperatures are four, which would each cost a run, and the default method is seldom the one with the most parts.
    private static bool IsAlwaysGiven(StudyKey key) => key.Swept == SweptKeys.Temperature || key.Swept == SweptKeys.Method;

    private static bool HasRange(StudyKey key) => key.Range.Least < key.Range.Most;

    private static bool IsCount(StudyKey key) => key is StudyKey<int> or StudyKey<int?> or StudyKey<int[]> or StudyKey<long>;

    private static JsonValue Written(StudyKey key, double number) =>
        IsCount(key) ? JsonValue.Create((long)Math.Round(number)) : JsonValue.Create(number);

    private static JsonArray Several(int count, Func<JsonNode> draw) => new([.. Enumerable.Range(0, count).Select(_ => draw())]);

    private StudyKey BlamedKey(string problem) =>
        Pick([.. StudyKeys.All.Where(key => Regex.IsMatch(problem, $@"\b{Regex.Escape(key.Name)}\b"))]);

    private void Repair(StudyKey key, double chanceToLeaveOut)
    {
        if (IsAlwaysGiven(key) || !Chance(chanceToLeaveOut) || !_values.Remove(key))
        {
            _values[key] = Draw(key);
        }
    }

    /// <summary>The limits that hold beside the other keys, such as 0.01 ħω for a temperature, lie far within the row's range.</summary>
    private void PushToItsLimit(StudyKey key)
    {
        double inside = Number(key)!.Value, outside = Pick([key.Range.Least, key.Range.Most]);
        for (int halving = 0; halving <= Halvings && inside != outside; halving++)
        {
            double middle = halving == 0 ? outside
                : inside * outside > 0 ? Math.CopySign(Math.Sqrt(inside * outside), inside)
                : (inside + outside) / 2;
            _values[key] = Written(key, middle);
            (inside, outside) = Problems() is [] ? (middle, outside) : (inside, middle);
        }

        _values[key] = Written(key, inside);
    }

    private JsonNode Draw(StudyKey key) => key.Swept is not null && Chance(0.1) ? Several(2, () => DrawOne(key)) : DrawOne(key);

    private JsonNode DrawOne(StudyKey key) => key switch
    {
        _ when HasRange(key) => Written(key, Within(key.Range, IsCount(key))),
        { Choices: [_, ..] words } => Pick(words),
        StudyKey<string> => Pick(Names),
        StudyKey<bool?> => Chance(0.5),
        StudyKey<UnitSystem> => Pick(Enum.GetNames<UnitSystem>()),
        StudyKey<WalkGuide?> => Pick(Enum.GetNames<WalkGuide>()),
        StudyKey<int[][]> => Several(Pick([1, 2, 2, 2, 3, FermionSystem.MaxSpecies]), () => DrawOne(StudyKeys.Find("system.fermions")!)),
        StudyKey<GaussianTerm[]> => Several(_random.Next(1, 4), () => new JsonObject
        {
            ["strength"] = DrawOne(StudyKeys.Find("interaction.strength")!),
            ["range"] = DrawOne(StudyKeys.Find(StudyKeys.Range)!),
        }),
        StudyKey<StartPacket[]> when key.Setting == SettingName.StartThermometer => Packets(Count("thermometer.packets") ?? 2, 1),
        StudyKey<StartPacket[]> => Packets(Count(StudyKeys.Species) ?? Count("system.fermions") ?? 4, Count("system.dimensions") ?? 1),
        _ => throw new NotSupportedException($"The key {key} has no range and no choices. Say here how its values are drawn."),
    };

    private JsonArray Packets(int count, int dimensions)
    {
        double most = Pick([3, 3, 1e6]);
        return Several(count, () => new JsonObject
        {
            ["width"] = new JsonArray(Within((1 / most, most)), Within((-most, most))),
            ["position"] = Several(dimensions, () => Within((-most, most))),
            ["momentum"] = Several(dimensions, () => Within((-most, most))),
        });
    }

    /// <summary>An end of the range, a number next to zero, an everyday one, or one whose logarithm is uniform over the range.</summary>
    private double Within((double Least, double Most) range, bool isCount = false)
    {
        double sign = range.Least < 0 && Chance(0.5) ? -1 : 1;
        double smallest = range.Least > 0 ? range.Least : isCount ? 0.3 : 1e-12;
        double number = _random.NextDouble() switch
        {
            < 0.08 => range.Least,
            < 0.16 => range.Most,
            < 0.2 => sign * Pick([0, double.Epsilon, 1e-160]),
            < 0.6 => sign * (isCount ? Pick([1, 1, 1, 2, 2, 3]) : LogUniform(0.1, 10)),
            _ => sign * LogUniform(smallest, range.Most),
        };
        return Math.Clamp(number, range.Least, range.Most);
    }

    private double LogUniform(double least, double most) => least * Math.Pow(most / least, _random.NextDouble());

    /// <summary>The key's number, or the sum of its list; null if it is left out.</summary>
    private double? Number(StudyKey key) => _values.TryGetValue(key, out JsonNode? value) ? Sum(value) : null;

    private static double Sum(JsonNode? node) =>
        node is JsonArray list ? list.Sum(Sum) : node!.AsValue().TryGetValue(out long count) ? count : (double)node;

    private int? Count(string key) => (int?)Number(StudyKeys.Find(key)!);

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private T Pick<T>(IReadOnlyList<T> choices) => choices[_random.Next(choices.Count)];
}
