namespace OrleansThermostat.Grains.Compute;

/// <summary>A compute thread for work beside the runs, from its first step until it is disposed. It waits for one slice at most.</summary>
/// <remarks>A silo that only reads has no compute threads, and works on the caller's.</remarks>
internal sealed class BorrowedThread(SiloWorker worker) : IDisposable
{
    private ComputeThreads.ThreadClaim? _claim;

    /// <exception cref="OperationCanceledException">The silo is stopping, and must not wait for the rest of the work.</exception>
    public async Task<T> RunAsync<T>(Func<T> step)
    {
        if (worker.IsClosing)
        {
            throw new OperationCanceledException("The silo is stopping.");
        }

        if (worker.Threads.Count == 0)
        {
            return step();
        }

        if (_claim is null)
        {
            await (_claim = worker.Threads.NewClaim(new())).TakeAsync(CancellationToken.None);
        }

        var outcome = new Task<T>(step);
        await _claim.RunAsync(outcome.RunSynchronously);
        return await outcome;
    }

    public void Dispose() => _claim?.Leave();
}
