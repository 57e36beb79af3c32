using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>What is left to do at one point of a plan.</summary>
/// <remarks>
/// With a target error, all replicas go to the same length of a fixed ladder and wait there for the test.
/// So the point stops at the same sample however its runs were scheduled.
/// </remarks>
internal sealed class PointProgress
{
    private readonly SweepPlan _plan;
    private readonly double _fullLength;
    private TestedRuns _metWith;

    public PointProgress(SweepPlan plan, PointPlan point, int index, Dictionary<string, PointRecord> records)
    {
        (_plan, Planned, Index, Key) = (plan, point, index, point.Key);
        _fullLength = plan.Study.LengthOf(Point);
        PointRecord? record = records.GetValueOrDefault(Key);
        Ledger = new ReplicaLedger(record?.Replicas ?? []);
        _metWith = record?.Met ?? default;
        Check = !plan.Study.HasTarget() ? double.PositiveInfinity
            : record is { Check: < double.PositiveInfinity } ? record.Check
            : CheckAfter(0);
    }

    public PointPlan Planned { get; }

    public SweepPoint Point => Planned.Point;

    public int Index { get; }

    public string Key { get; }

    public ReplicaLedger Ledger { get; }

    /// <summary>The length at which the target error is tested next, or was met.</summary>
    public double Check { get; private set; }

    /// <summary>The length that every replica is to reach now.</summary>
    public double Goal => Math.Min(Check, _fullLength);

    public TestedRuns TestedRuns => new(_plan.Study.Replicas, _plan.Attempt);

    /// <summary>The replicas that are short of the goal and have not failed.</summary>
    public IEnumerable<RunId> Unfinished =>
        from stretch in Ledger.Stretches(_plan.Study.Replicas)
        where !HasFailed(stretch.Mark) && stretch.Mark.Length < Goal
        from replica in Enumerable.Range(stretch.First, stretch.Count)
        select new RunId(Key, replica);

    public bool AwaitsTest => !IsGoalFinal && !Unfinished.Any();

    public bool IsFinished => IsGoalFinal && !Unfinished.Any();

    private bool IsGoalFinal => Check >= _fullLength || _metWith == TestedRuns;

    public bool HasFailed(ReplicaMark mark) => mark.FailedAttempt >= _plan.Attempt;

    public ExpectedRun Expected(int replica) => new(Planned, new RunId(Key, replica), Ledger[replica]);

    /// <summary>Of a run that is not computing.</summary>
    public RunState StateOf(ReplicaMark mark) =>
        HasFailed(mark) ? RunState.Failed : IsGoalFinal && mark.Length >= Goal ? RunState.Completed : RunState.Waiting;

    /// <summary>Enters a report. One that is late or repeated changes nothing.</summary>
    public bool Enter(RunReport report)
    {
        ReplicaMark before = Ledger[report.Run.Replica];
        int failed = Math.Max(before.FailedAttempt, report.FailedAttempt);
        var after = new ReplicaMark(Math.Max(before.Length, report.StoredLength), failed >= _plan.Attempt ? failed : 0);
        Ledger[report.Run.Replica] = after;
        return after != before;
    }

    /// <summary>Stops the point, or sends it on to the next length of the ladder.</summary>
    public void Conclude(bool targetMet)
    {
        _metWith = targetMet ? TestedRuns : default;
        Check = targetMet ? Check : CheckAfter(Check);
    }

    public PointStatus Status(IEnumerable<RunReport> held)
    {
        Span<int> runs = [0, 0, 0, 0];
        double done = 0;
        foreach ((_, int count, ReplicaMark mark) in Ledger.Stretches(_plan.Study.Replicas))
        {
            RunState state = StateOf(mark);
            runs[(int)state] += count;
            done += count * (state == RunState.Waiting ? mark.Length / _fullLength : 1);
        }

        foreach (RunReport run in held.Where(run => StateOf(Ledger[run.Run.Replica]) == RunState.Waiting))
        {
            done += Math.Max(0, run.Length - Ledger[run.Run.Replica].Length) / _fullLength;
            runs[(int)RunState.Running] += run.Phase == RunPhase.Computing ? 1 : 0;
        }

        int running = runs[(int)RunState.Running];
        var counts =
            new RunCounts(runs[(int)RunState.Waiting] - running, running, runs[(int)RunState.Completed], runs[(int)RunState.Failed]);
        return new PointStatus(Point, counts, Math.Min(1, done / _plan.Study.Replicas));
    }

    public PointRecord ToRecord() => new(Ledger.ToArray(), Check, _metWith);

    /// <summary>For a plan with other targets. A point that had none is first tested at its old length, wherever its runs stand.</summary>
    public PointRecord ToUntestedRecord() =>
        new(Ledger.ToArray(), double.IsFinite(Check) ? Check : CheckAfter(Math.BitDecrement(_fullLength)), Met: default);

    private double CheckAfter(double length)
    {
        RunSettings settings = Planned.SettingsOf(_plan.Study, replica: 0);
        return Precision.NextCheck(settings.Method, settings.BurnIn ?? 0, length);
    }
}
