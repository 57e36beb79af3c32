namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The part of <see cref="StudyRules"/> about a sweep's size, all of which one coordinator must keep track of.</summary>
/// <remarks>A problem is a text to follow a key's name, and the keys that may be at fault, the likeliest first.</remarks>
internal static class SizeRules
{
    public const int MostRuns = 200_000;

    private const int MostPoints = 20_000;

    public static IEnumerable<StudyProblem> Problems(Study study)
    {
        // The points are all combinations of the swept values, and a few long lists give billions. So the count stops at the limit.
        long points = study.Unfold().Take(MostPoints + 1).Count();
        long runs = points * study.Replicas;
        if (points > MostPoints)
        {
            // No one list is at fault. The message is shown at the temperatures, which nearly every study has, or else at a swept key.
            IEnumerable<string> sweptKeys = SweptKeys.All.Where(key => key.IsSweptIn(study)).Select(key => key.Name);
            yield return new(
                $"the lists multiply to more points than the limit of {MostPoints}. Split the study into several sweeps.",
                ["temperatures", .. sweptKeys]);
        }
        else if (runs > MostRuns)
        {
            yield return new(
                $"{points} points with {study.Replicas} replicas are {runs} runs, above the limit of {MostRuns}. "
                + "Take fewer but longer runs, or split the study into several sweeps.",
                "replicas", "temperatures");
        }
    }
}
