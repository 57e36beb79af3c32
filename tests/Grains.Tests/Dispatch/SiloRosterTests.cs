using System.Net;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Points;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Sweeps;

namespace OrleansThermostat.Grains.Tests.Dispatch;

public sealed class SiloRosterTests
{
    private static readonly SiloAddress First = SiloAddress.New(IPAddress.Loopback, 1, 1);
    private static readonly SiloAddress Second = SiloAddress.New(IPAddress.Loopback, 2, 1);
    private static readonly SweepPoint Point = Studies.Endless.Points()[0];

    private readonly SiloRoster _roster = new();
    private SweepProgress? _sweep;
    private long _sequence;

    [Fact]
    public void Silos_PlentyOfRuns_GetOneForEachThreadAndOneAhead()
    {
        Assert.Equal([0, 1, 2, 3], Exchange(First, runs: 100, holds: []).Granted);
        Assert.Equal([4, 5, 6, 7], Exchange(Second, runs: 100, holds: []).Granted);
        Assert.Empty(Exchange(First, runs: 100, holds: [0, 1, 2, 3]).Granted);
    }

    [Fact]
    public void Silo_ThatCannotReadThePlans_GetsNoRuns_AndIsNamed()
    {
        _roster.Accept(Report(First, holds: []).ForPlansOfFormat(3));

        Assert.Empty(_roster.Allot(First, SweepOf(runs: 1).Ready).Granted);
        Assert.Contains("Update OrleansThermostat", Assert.Single(_roster.Unhealthy).Problem);
    }

    [Fact]
    public void Grant_LostOnItsWay_IsMadeAgain()
    {
        Exchange(First, runs: 2, holds: []);

        Assert.Equal([0, 1], Exchange(First, runs: 2, holds: []).Granted);
    }

    [Fact]
    public void Report_Overtaken_IsIgnored()
    {
        SiloReport early = Report(First, holds: []);
        Exchange(First, runs: 2, holds: [0, 1]);

        Assert.False(_roster.Accept(early));
        Assert.Empty(Exchange(Second, runs: 2, holds: []).Granted);
    }

    [Fact]
    public void Silo_Dead_FreesItsRuns()
    {
        Exchange(First, runs: 2, holds: []);
        _roster.Forget(First.Equals);

        Assert.Equal([0, 1], Exchange(Second, runs: 2, holds: []).Granted);
    }

    [Fact]
    public void Silo_JoiningWhenAllRunsAreHeld_GetsThoseThatWaitForAThread()
    {
        Exchange(First, runs: 4, holds: []);
        Assert.Empty(Exchange(Second, runs: 4, holds: []).Granted);

        Assert.True(Exchange(First, runs: 4, holds: [0, 1, 2, 3]).GiveBack);
        Assert.True(Exchange(First, runs: 4, holds: [0, 1, 2]).GiveBack);
        (int[] granted, bool giveBack) = Exchange(First, runs: 4, holds: [0, 1]);

        Assert.Empty(granted);
        Assert.False(giveBack);
        Assert.Equal([2, 3], Exchange(Second, runs: 4, holds: []).Granted);
    }

    [Fact]
    public void SmallSweep_OnSilosBusyWithAnother_SpreadsOverThem()
    {
        Exchange(First, runs: 2, holds: [], others: 4);
        Exchange(Second, runs: 2, holds: [], others: 4);

        Assert.True(Exchange(First, runs: 2, holds: [0, 1], others: 4).GiveBack);
        Assert.Empty(Exchange(First, runs: 2, holds: [0], others: 4).Granted);
        Assert.Equal([1], Exchange(Second, runs: 2, holds: [], others: 4).Granted);
    }

    /// <summary>Silos finish, drop and lose runs at random, and the ledger loses some. The brute force looks at every run.</summary>
    [Fact]
    public void Grants_AfterAnyHistory_AreRunsThatAreShortAndFree_AndLeaveNoneBehind()
    {
        const int Runs = 60;
        var random = new Random(1);
        PointProgress point = (_sweep = SweepOf(Runs)).Points[0];
        List<int>[] held = [[], []];
        for (int step = 0; step < 2000; step++)
        {
            int silo = random.Next(2), lost = random.Next(Runs);
            foreach (int replica in held[silo].Where(_ => random.Next(3) == 0).ToArray())
            {
                held[silo].Remove(replica);
                _sweep.Enter(new RunReport { Run = new(Point.Key, replica), StoredLength = random.Next(2) * Studies.Endless.Cycles });
            }

            _sweep.Correct(random.Next(3) == 0 ? [new StoredRun(new(Point.Key, lost), Mark: default, Result: null!)] : []);
            int[] free = [.. Enumerable.Range(0, Runs).Where(point.IsShort).Except(held[0]).Except(held[1])];
            int[] granted = Exchange(silo == 0 ? First : Second, Runs, [.. held[silo]]).Granted;

            Assert.Equal(granted, granted.Intersect(free));
            Assert.InRange(granted.Length, Math.Clamp(2 - held[silo].Count, 0, free.Length), 4 - held[silo].Count);
            held[silo].AddRange(granted);
        }
    }

    private static SweepProgress SweepOf(int runs) => new(new SweepRecord(Studies.PlanOf(Studies.Endless with { Replicas = runs }), []));

    private (int[] Granted, bool GiveBack) Exchange(SiloAddress silo, int runs, int[] holds, int others = 0)
    {
        Assert.True(_roster.Accept(Report(silo, holds, others)));
        (RunId[] granted, bool giveBack) = _roster.Allot(silo, (_sweep ??= SweepOf(runs)).Ready);
        return ([.. granted.Select(run => run.Replica)], giveBack);
    }

    private SiloReport Report(SiloAddress silo, int[] holds, int others = 0) => new()
    {
        Sweep = new SweepId("sweep", "runs/sweep"),
        Silo = silo,
        SiloName = silo.ToString(),
        Sequence = ++_sequence,
        Threads = 2,
        Demand = RunDemand.Of(threads: 2, holds.Length, [others]),
        Runs = [.. holds.Select(replica => new RunReport { Run = new RunId(Point.Key, replica) })],
    };
}
