using OrleansThermostat.Grains.Compute;

namespace OrleansThermostat.Grains.Tests.Dispatch;

public sealed class ComputeThreadsTests
{
    [Fact]
    public void Threads_OneSweep_StayWithItsOldestRuns()
    {
        using var threads = new ComputeThreads(2);
        ComputeThreads.Seat[] seats = Seats(threads, new(), 3);
        Task[] taken = [.. seats.Select(seat => seat.TakeAsync(default))];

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
        (ComputeThreads.Account early, ComputeThreads.Account late) = (new(), new());
        ComputeThreads.Seat[] running = Seats(threads, early, 4);
        Assert.All([.. running, .. Seats(threads, late, 4)], seat => seat.TakeAsync(default));

        Assert.All(running, seat => seat.TakeAsync(default));

        Assert.Equal((2, 2), (early.Threads, late.Threads));
    }

    [Fact]
    public async Task Thread_TwoSweeps_GoesToTheOneThatHasComputedLess()
    {
        using var threads = new ComputeThreads(1);
        (ComputeThreads.Seat first, ComputeThreads.Seat second) = (threads.NewSeat(new()), threads.NewSeat(new()));
        await first.TakeAsync(default);
        Task secondsTurn = second.TakeAsync(default);
        bool onPool = true;

        await first.RunAsync(() => onPool = Thread.CurrentThread.IsThreadPoolThread);

        Assert.False(first.TakeAsync(default).IsCompleted);
        Assert.True(secondsTurn.IsCompleted);
        Assert.False(onPool);
    }

    private static ComputeThreads.Seat[] Seats(ComputeThreads threads, ComputeThreads.Account sweep, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => threads.NewSeat(sweep))];
}
