using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Sweeps;

namespace OrleansThermostat.Grains.Tests.Sweeps;

public sealed class SweepProgressTests
{
    private static readonly SweepPlan Plan = Studies.PlanOf(Studies.Short);
    private static readonly RunId FirstRun = new(Plan.Points.Keys[0], 0);

    private readonly SweepProgress _sweep = new(new SweepRecord(Plan, []));

    [Fact]
    public void Report_DeliveredTwiceOrLate_CountsOnce()
    {
        var finished = new RunReport { Run = FirstRun, Phase = RunPhase.Released, StoredLength = Plan.Study.Cycles };

        _sweep.Enter(finished);
        _sweep.Enter(finished);
        _sweep.Enter(finished with { StoredLength = 1 });

        SweepStatus status = new SweepSurvey(_sweep, new SiloRoster()).Status();
        Assert.Equal(new RunCounts(Waiting: 11, Running: 0, Completed: 1, Failed: 0), status.Runs);
        Assert.Equal(1.0 / 12, status.Progress, 1e-12);
        Assert.Equal(1, _sweep.Points[0].NextShort(0));
    }

    [Fact]
    public void Failure_ReportedAgainAfterARetry_DoesNotStand()
    {
        var failure = new RunReport { Run = FirstRun, Phase = RunPhase.Released, FailedAttempt = 1 };
        _sweep.Enter(failure);
        Assert.False(_sweep.Points[0].IsShort(0));

        var retried = new SweepProgress(_sweep.ToRecord(Plan with { Attempt = 2 }));
        retried.Enter(failure);

        Assert.True(retried.Points[0].IsShort(0));
    }

    [Fact]
    public void StatusPages_ListFailedThenWaitingThenFinishedPoints_AndEachHasTheTotals()
    {
        Array.ForEach([0, 1, 2], replica => _sweep.Enter(new RunReport { Run = FirstRun with { Replica = replica }, StoredLength = 6 }));
        _sweep.Enter(new RunReport { Run = new(Plan.Points.Keys[2], 1), FailedAttempt = 1 });
        var survey = new SweepSurvey(_sweep, new SiloRoster());

        SweepStatus[] pages = [survey.Status(new(Skip: 0, Take: 3)), survey.Status(new(Skip: 3, Take: 3))];

        Assert.Equal([2, 1, 3, 0], pages.SelectMany(page => page.Points).Select(point => point.Index));
        Assert.Equal(survey.Status().Points, pages.SelectMany(page => page.Points).OrderBy(point => point.Index));
        Assert.All(pages, page => Assert.Equal(new RunCounts(Waiting: 8, Running: 0, Completed: 3, Failed: 1), page.Runs));
    }
}
