using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Sweeps;

namespace OrleansThermostat.Grains.Tests.Sweeps;

public sealed class SweepProgressTests
{
    private static readonly SweepPlan Plan = new()
    {
        Id = new SweepId("short", "runs/short"),
        Study = Studies.Short,
        Points = new(Studies.Short.Points().Select(point => new PointPlan(point)), setAside: []),
        State = SweepState.Running,
        Attempt = 1,
        Created = DateTimeOffset.UnixEpoch,
    };

    private readonly SweepProgress _sweep = new(new SweepRecord(Plan, []));

    [Fact]
    public void Report_DeliveredTwiceOrLate_CountsOnce()
    {
        RunId run = _sweep.Unfinished.First();
        var finished = new RunReport { Run = run, Phase = RunPhase.Released, StoredLength = Plan.Study.Cycles };

        _sweep.Enter(finished);
        _sweep.Enter(finished);
        _sweep.Enter(finished with { StoredLength = 1 });

        Assert.Equal(new RunCounts(Waiting: 11, Running: 0, Completed: 1, Failed: 0), _sweep.Status(new SiloRoster()).Runs);
        Assert.Equal(1.0 / 12, _sweep.Status(new SiloRoster()).Progress, 1e-12);
        Assert.DoesNotContain(run, _sweep.Unfinished);
    }

    [Fact]
    public void Failure_ReportedAgainAfterARetry_DoesNotStand()
    {
        var failure = new RunReport { Run = _sweep.Unfinished.First(), Phase = RunPhase.Released, FailedAttempt = 1 };
        _sweep.Enter(failure);
        Assert.DoesNotContain(failure.Run, _sweep.Unfinished);

        var retried = new SweepProgress(_sweep.ToRecord(Plan with { Attempt = 2 }));
        retried.Enter(failure);

        Assert.Contains(failure.Run, retried.Unfinished);
    }
}
