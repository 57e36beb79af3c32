using OrleansThermostat.Grains.Compute;

namespace OrleansThermostat.Grains.Tests.Dispatch;

public sealed class ComputeThreadsTests
{
    [Fact]
    public void Threads_OneSweep_StayWithItsOldestRuns()
    {
        using var threads = new ComputeThreads(2);
        ComputeThreads.ThreadClaim[] seats = Seats(threads, new(), 3);
        Task[] taken = [.. seats.Select(claim => claim.TakeAsync(default))];

        Assert.True(seats[0].TakeAsync(default).IsCompleted);
        Assert.Equal([true, true, false], taken.Select(task => task.IsCompleted));
        Assert.Equal(2, threads.Busy);

        seats[0].Leave();
        Assert.True(taken[2].IsCompleted);
    }

    [Fact]
    public void Threads_ASecondSweepArrives_GetsHalfAfterOneSlice()
    {
        using var threads = new ComputeThreads(4);
        (ComputeThreads.SweepUsage early, ComputeThreads.SweepUsage late) = (new(), new());
        ComputeThreads.ThreadClaim[] running = Seats(threads, early, 4);
        Assert.All([.. running, .. Seats(threads, late, 4)], claim => claim.TakeAsync(default));

        Assert.All(running, claim => claim.TakeAsync(default));

        Assert.Equal((2, 2), (early.Threads, late.Threads));
    }

    [Fact]
    public async Task Thread_TwoSweeps_GoesToTheOneThatHasComputedLess()
    {
        using var threads = new ComputeThreads(1);
        (ComputeThreads.ThreadClaim first, ComputeThreads.ThreadClaim second) = (threads.NewClaim(new()), threads.NewClaim(new()));
        await first.TakeAsync(default);
        Task secondsTurn = second.TakeAsync(default);
        bool onPool = true;

        await first.RunAsync(() => onPool = Thread.CurrentThread.IsThreadPoolThread);

        Assert.False(first.TakeAsync(default).IsCompleted);
        Assert.True(secondsTurn.IsCompleted);
        Assert.False(onPool);
    }

    private static ComputeThreads.ThreadClaim[] Seats(ComputeThreads threads, ComputeThreads.SweepUsage sweep, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => threads.NewClaim(sweep))];
}
