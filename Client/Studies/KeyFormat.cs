using System.Text.Json.Nodes;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Units;
using static OrleansThermostat.Client.Studies.ValueFormats;

namespace OrleansThermostat.Client.Studies;

/// <summary>
/// How a key is read from a file or a flag, and written back. It follows from the type, range and measure in the key's row.
/// </summary>
/// <param name="Read">Gives a study this key's value, or throws <see cref="InputException"/>.</param>
/// <param name="Write">A study's value; null where it has none.</param>
internal sealed record KeyFormat(Func<Study, Setting, Study> Read, Func<Study, JsonNode?> Write)
{
    public static KeyFormat Of(StudyKey key) => Of(key, Limits.Of(key));

    public static KeyFormat Of(StudyKey key, Limits limits) => key switch
    {
        StudyKey<double> number => Bind(number, Number(limits, key.Measure).Unswept()),
        StudyKey<double?> number => Bind(number, Number(limits, key.Measure).Unswept().Optional()),
        StudyKey<double[]> numbers when key.Swept == SweptKeys.Temperature => Bind(numbers, Number(limits, key.Measure).Series()),
        StudyKey<double[]> numbers => Bind(numbers, Number(limits, key.Measure).Swept()),
        StudyKey<int> count => Bind(count, Count<int>(limits).Unswept()),
        StudyKey<long> seed when key.Name == StudyKeys.Seed => Bind(seed, Count<long>(limits).OrBits().Unswept()),
        StudyKey<long> count => Bind(count, Count<long>(limits).Unswept()),
        StudyKey<int?> count => Bind(count, Count<int>(limits).Unswept().Optional()),
        StudyKey<int[]> counts when key.Name == StudyKeys.Particles => Bind(counts, Count<int>(limits).SweptFromZero()),
        StudyKey<int[]> counts => Bind(counts, Count<int>(limits).Swept()),
        StudyKey<bool?> on => Bind(on, Switch.Optional()),
        StudyKey<string> name => Bind(name, Name),
        StudyKey<string[]> words => Bind(words, Choice(key.Choices).Listed()),
        StudyKey<UnitSystem> units => Bind(units, Choice(Enum.GetValues<UnitSystem>())),
        StudyKey<WalkGuide?> guide => Bind(guide, Choice(Enum.GetValues<WalkGuide>()).Optional()),
        StudyKey<int[][]> species => Bind(species, SystemFormats.Species),
        StudyKey<GaussianTerm[]> terms => Bind(terms, SystemFormats.Gaussians),
        StudyKey<StartPacket[]> packets => Bind(
            packets, study => StartPackets.In(key.Setting == SettingName.StartFermions ? study.Dimensions.FirstOrDefault(1) : 1)),
        _ => throw new NotSupportedException($"There is no format for the values of {key}."),
    };

    private static KeyFormat Bind<T>(StudyKey<T> key, ValueFormat<T> format) => Bind(key, _ => format);

    private static KeyFormat Bind<T>(StudyKey<T> key, Func<Study, ValueFormat<T>> format) => new(
        (study, setting) => key.Set(study, format(study).Read(setting, study.Trap)),
        study => study.ByTrap?.Keys.Contains(key.Name) == true && study.Typed?[key.Name].Json is { } typed
            ? JsonNode.Parse(typed)
            : format(study).Write(key.Get(study)));
}
