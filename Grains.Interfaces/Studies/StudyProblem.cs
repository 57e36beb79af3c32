using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Physics.Problems;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>Something wrong or doubtful in a study.</summary>
/// <param name="Text">The cause and the remedy, to follow the name of the key that is blamed.</param>
/// <param name="Keys">Those that have a part in it, the likeliest cause first. The first that the user gave is blamed.</param>
internal sealed record StudyProblem(string Text, params string[] Keys)
{
    public static StudyProblem Of(Problem problem) => new(
        StudyKeys.Spell(problem),
        [
            .. from setting in problem.Settings
               from key in StudyKeys.All.Where(key => key.Setting == setting).Concat(StudyKeys.All.Where(key => key.StandsInFor == setting))
               select key.Name,
        ]);

    public override string ToString() => $"{Keys[0]}: {Text}";
}
