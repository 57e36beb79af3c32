using System.Diagnostics;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>The coordinator's dealings with silos: it takes their reports, hands out runs and calls them back.</summary>
internal sealed class RunDispatcher(SweepJournal journal, SiloDirectory silos)
{
    /// <summary>How long a new coordinator waits for all silos to say what they hold, before it hands out runs anyway.</summary>
    private static readonly TimeSpan RollCall = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RecallPollPeriod = TimeSpan.FromMilliseconds(20);

    private long? _firstReportAt;
    private bool _recalling;

    public SiloRoster Roster { get; private set; } = new();

    private bool HasHeardFromAll => silos.Live.All(Roster.Knows);

    public Assignment Exchange(SiloReport report)
    {
        if (journal.Progress is not { } sweep || sweep.Plan.Id != report.Sweep)
        {
            // A damaged record may yet be restored, so its runs keep their work.
            return Answer(journal.IsDamaged ? Directive.Stop : Directive.Discard);
        }

        bool isLatest = Roster.Accept(report.ForPlansOfFormat(RecordStore.Format));
        Array.ForEach(report.Runs, sweep.Enter);
        if (!journal.IsRunning)
        {
            return Answer(sweep.Plan.Deleting ? Directive.Discard : Directive.Stop);
        }

        if (report.Runs.Any(run => run.Phase != RunPhase.Released && sweep.Find(run.Run.Point) is null))
        {
            // An edit has set a point aside. The silo's other runs checkpoint too, and are handed out again.
            return Answer(Directive.Stop);
        }

        _firstReportAt ??= Stopwatch.GetTimestamp();
        if (!isLatest || (Stopwatch.GetElapsedTime(_firstReportAt.Value) < RollCall && !HasHeardFromAll))
        {
            return Answer(Directive.Continue);
        }

        (RunId[] granted, bool giveBack) = Roster.Allot(report.Silo, sweep.Ready);
        return Answer(giveBack ? Directive.GiveOneBack : Directive.Continue, [.. granted.Select(sweep.OrderFor)]);

        Assignment Answer(Directive directive, params RunOrder[] orders) => new(directive, orders, Roster.Period);
    }

    public void InviteAll() => Invite(_ => true);

    public void InviteIdle(long runs) => Invite(Roster.IdleFor(runs).Contains);

    /// <summary>Frees the runs of silos that have left, and invites those that are new or have fallen silent.</summary>
    public void FollowMembership()
    {
        Roster.Forget(silos.HasLeft);
        if (journal.IsRunning || _recalling)
        {
            Invite(Roster.IsSilent);
        }
    }

    /// <summary>Returns when every live silo has said that it holds none of the sweep's runs.</summary>
    public async Task RecallAsync()
    {
        _recalling = true;
        try
        {
            InviteAll();
            while (Roster.HoldsRuns || !HasHeardFromAll)
            {
                if (journal.Progress is { Plan.Deleting: false } && Roster.StoreProblem is { } problem)
                {
                    throw new StoreFailedException(
                        $"The sweep '{journal.Name}' has stopped, but some runs still wait to checkpoint. {problem}");
                }

                await Task.Delay(RecallPollPeriod);
            }
        }
        finally
        {
            _recalling = false;
        }
    }

    /// <summary>For a sweep that is gone, so that one of the same name starts afresh.</summary>
    public void ForgetSilos() => Roster = new();

    private void Invite(Func<SiloAddress, bool> which)
    {
        if (journal.Progress is { } sweep)
        {
            silos.Invite(sweep.Plan.Id, which);
        }
    }
}
