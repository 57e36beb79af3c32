namespace OrleansThermostat.Client.Input;

/// <summary>Input that the user must change. Each problem names its place, its cause and a remedy.</summary>
internal sealed class InputException(params IReadOnlyList<string> problems) : Exception(string.Join('\n', problems))
{
    /// <summary>Where a list of problems ends: beyond this, the file is hardly a study.</summary>
    public const int MostProblems = 100;

    public IReadOnlyList<string> Problems { get; } = problems;

    /// <summary>Adds what an action refuses to the problems, so that the user learns of all of them at once.</summary>
    /// <returns>Whether nothing was refused.</returns>
    public static bool Collect(List<string> problems, Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (InputException refusal)
        {
            problems.AddRange(refusal.Problems);
            return false;
        }
    }

    /// <summary>Reads every item before it throws.</summary>
    public static TResult[] ReadAll<TItem, TResult>(IEnumerable<TItem> items, Func<TItem, TResult> read)
    {
        List<TResult> results = [];
        List<string> problems = [];
        foreach (TItem item in items.TakeWhile(_ => problems.Count < MostProblems))
        {
            Collect(problems, () => results.Add(read(item)));
        }

        return problems.Count == 0 ? [.. results] : throw new InputException(problems);
    }
}
