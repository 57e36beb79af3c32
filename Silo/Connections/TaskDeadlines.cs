namespace OrleansThermostat.Silo.Connections;

internal static class TaskDeadlines
{
    /// <summary>Whether the task has ended after this time at the latest, well or badly.</summary>
    public static async Task<bool> EndsWithinAsync(this Task task, TimeSpan time, CancellationToken cancellation)
    {
        await task.WaitAsync(time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        return task.IsCompleted;
    }
}
