namespace OrleansThermostat.Client.Input;

/// <summary>Input that the user must change. Each problem names its place, its cause and a remedy.</summary>
internal sealed class InputException(params IReadOnlyList<string> problems) : Exception(string.Join('\n', problems))
{
    public IReadOnlyList<string> Problems { get; } = problems;

    /// <summary>Reads every item before it throws, so that the user learns of all problems at once.</summary>
    public static TResult[] ReadAll<TItem, TResult>(IEnumerable<TItem> items, Func<TItem, TResult> read)
    {
        List<TResult> results = [];
        List<string> problems = [];
        foreach (TItem item in items)
        {
            try
            {
                results.Add(read(item));
            }
            catch (InputException refusal)
            {
                problems.AddRange(refusal.Problems);
            }
        }

        return problems.Count == 0 ? [.. results] : throw new InputException(problems);
    }
}
