using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>Checks a study, which describes a sweep of simulations, for what no single one of its keys can show.</summary>
/// <remarks>
/// There are three checks for two callers. The command asks for <see cref="Problems"/> and then for <see cref="Obstacles"/>, and shows
/// them all to the study's author. A sweep's coordinator may get its study from any program, and asks only <see cref="Checked"/>.
/// The rules themselves stand in one class for each subject. A point is one combination of the study's swept values.
/// </remarks>
internal static class StudyRules
{
    /// <summary>Where the points or the values of a study could give very many faults, only this many are told.</summary>
    public const int MostListed = 6;

    // A sweep's name is a part of a key in Azure's tables, which limit its length.
    private const int LongestName = 200;

    /// <summary>The keys that contradict each other or exceed a limit together. Each key must already be within its own range.</summary>
    /// <inheritdoc cref="Obstacles" path="/param"/>
    public static IEnumerable<StudyProblem> Problems(Study study, bool simulated = true)
    {
        // The size comes first, since it bounds the work of all other rules.
        int points = SizeRules.CountPoints(study);
        if (points > SizeRules.MostPoints)
        {
            return [SizeRules.TooManyPoints(study)];
        }

        // A study with several trap frequencies is checked once for each, and one with several methods likewise. Each fault is told once.
        // A fault's numbers differ from trap to trap, so its keys identify it. Two methods can have different faults with the same keys.
        IEnumerable<StudyProblem> ofSystem = study.ForEachTrap()
            .SelectMany(oneTrap => TrapRules.Problems(oneTrap, simulated).Concat(ForceRules.Problems(oneTrap)))
            .Concat(SpinRules.Problems(study))
            .DistinctBy(problem => string.Join(' ', problem.Keys));
        IEnumerable<StudyProblem> ofRuns = study.Methods
            .SelectMany(method => RunRules.Problems(study, Method.Named(method)))
            .DistinctBy(problem => problem.Text);
        return [.. ofSystem, .. SizeRules.Problems(study, points), .. ofRuns];
    }

    /// <summary>What the physics refuses at any point of a study that has no <see cref="Problems"/>, in the words of its keys.</summary>
    /// <param name="study">The study.</param>
    /// <param name="simulated">False if only exact values are wanted, for which the study's methods and its start do not matter.</param>
    public static IEnumerable<StudyProblem> Obstacles(Study study, bool simulated)
    {
        // The methods do not matter for exact values, so one stands for all. Those values go down to T = 0, where no chain does.
        study = simulated ? study : study with { Methods = [Method.Collapse.Name] };
        IEnumerable<Problem> ProblemsOf(RunSettings given) => simulated
            ? SettingRanges.Problems(given)
            : SettingRanges.WithAnyMethod(given with { Temperature = Math.Max(given.Temperature, RunSettings.MinTemperature) });

        // What holds at the coldest and the hottest of the points that differ only in temperature also holds between them.
        StudyProblem[] problems =
        [
            .. study.EndsOfCurves()
                .SelectMany(point => ProblemsOf(study.GivenSettings(point)))
                .Select(StudyProblem.Of)
                .DistinctBy(problem => problem.Text)
                .Take(MostListed),
        ];

        // Trying a start builds a run, which needs settings that have passed.
        return problems.Length == 0 && simulated && RunRules.UnusableStart(study) is { } unusable ? [unusable] : problems;
    }

    /// <summary>Returns the study if it keeps the few rules that a coordinator cannot do without.</summary>
    /// <remarks>Programs are not held to the command's limits on the size, and each run checks its own physics when it starts.</remarks>
    /// <exception cref="SweepRefusedException">It names the first rule that is broken.</exception>
    public static Study Checked(string name, Study study)
    {
        bool isGoodName = name.Length <= LongestName && !name.Any(char.IsControl);
        Require(isGoodName, $"Give the sweep a name of one line and at most {LongestName} characters.");
        Require(study.Replicas > 0 && study.Cycles > 0 && study.Samples > 0, "Replicas, cycles and samples must be positive.");
        Require(study.CheckpointSeconds >= 0, "The checkpoint interval must not be negative.");

        // No run could notice these contradictions, since it sees only the forces and the species that come of them.
        IEnumerable<StudyProblem> ofForces = study.ForEachTrap().SelectMany(ForceRules.Problems);
        StudyProblem[] contradictions =
            [.. ofForces.Concat(TrapRules.OfAxes(study)).Concat(SpinRules.Problems(study)).Take(MostListed)];
        Require(contradictions.Length == 0, string.Join<StudyProblem>(' ', contradictions));

        IReadOnlyList<SweepPoint> points = PointsOf(study);
        Require(points.Count > 0, "The study has no points. Give it at least one temperature.");
        Require(points.DistinctBy(point => point.Key).Count() == points.Count, "The study lists a value twice. Remove the repetition.");
        Require((long)points.Count * study.Replicas < int.MaxValue, "The study has too many runs. Split it into several sweeps.");
        return study;
    }

    /// <exception cref="SweepRefusedException">The condition does not hold. The refusal is its message.</exception>
    public static void Require(bool condition, string refusal)
    {
        if (!condition)
        {
            throw new SweepRefusedException(refusal);
        }
    }

    /// <summary>Unfolding a study fails where it names a method that does not exist, and the caller must get that as a refusal.</summary>
    private static IReadOnlyList<SweepPoint> PointsOf(Study study)
    {
        try
        {
            return study.Points();
        }
        catch (ArgumentException error)
        {
            throw new SweepRefusedException(error.Message);
        }
    }
}
