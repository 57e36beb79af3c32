using OrleansThermostat.Grains.Interfaces.Keys;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The part of <see cref="StudyRules"/> about a sweep's size, all of which one coordinator must keep track of.</summary>
/// <remarks>A problem is a text to follow a key's name, and the keys that may be at fault, the likeliest first.</remarks>
internal static class SizeRules
{
    public const int MostRuns = 1_000_000;

    public const int MostPoints = 100_000;

    /// <summary>The points are all combinations of the swept values, and a few long lists give billions. So the count ends early.</summary>
    /// <returns>At most one more than the limit.</returns>
    public static int CountPoints(Study study, int limit = MostPoints) => study.Unfold().Take(limit + 1).Count();

    /// <summary>No one list is at fault. It is shown at the temperatures, which nearly every study has, or else at a swept key.</summary>
    public static StudyProblem TooManyPoints(Study study) => new(
        $"the lists multiply to more points than the limit of {MostPoints}. Split the study into several sweeps.",
        ["temperatures", .. SweptKeys.All.Where(key => key.IsSweptIn(study)).Select(key => key.Row.Name)]);

    /// <summary>Those of a study whose points, of which it has this many, are within their limit.</summary>
    public static IEnumerable<StudyProblem> Problems(Study study, long points)
    {
        long runs = points * study.Replicas;
        if (study.Particles.Length > 0 && points * study.GFactors.Count > MostPoints)
        {
            yield return new(
                $"each value sums all {points} points anew, which makes more than the limit of {MostPoints}. Give fewer at a time: "
                + "a change of this key repeats no run.",
                StudyKeys.GFactor);
        }

        if (runs > MostRuns)
        {
            yield return new(
                $"{points} points with {study.Replicas} replicas are {runs} runs, above the limit of {MostRuns}. "
                + "Take fewer but longer runs, or split the study into several sweeps.",
                "replicas", "temperatures");
        }
    }
}
