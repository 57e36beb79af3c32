using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Points;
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

    // It is null until the first rung is needed, which takes the point's settings. Most points of a large sweep wait for a long time.
    private double? _check;

    // These follow from the rest, and are null after each change.
    private PointRecord? _record;
    private (RunCounts Runs, double Done)? _stored;

    public PointProgress(SweepPlan plan, PointPlan point, int index, string key, PointRecord? record)
    {
        (_plan, Planned, Index, Key) = (plan, point, index, key);
        _fullLength = plan.Study.LengthOf(Point);
        Ledger = new ReplicaLedger(record?.Replicas ?? []);
        _metWith = record?.Met ?? default;
        _check = !plan.Study.HasTarget() ? double.PositiveInfinity
            : record is { Check: < double.PositiveInfinity } ? record.Check
            : null;
    }

    public PointPlan Planned { get; }

    public SweepPoint Point => Planned.Point;

    public int Index { get; }

    public string Key { get; }

    public ReplicaLedger Ledger { get; }

    /// <summary>The length at which the target error is tested next, or was met.</summary>
    public double Check => _check ??= CheckAfter(0);

    /// <summary>The length that every replica is to reach now.</summary>
    public double Goal => Math.Min(Check, _fullLength);

    public TestedRuns TestedRuns => new(_plan.Study.Replicas, _plan.Attempt);

    public bool HasStarted => Ledger.Stretches(_plan.Study.Replicas).Any(stretch => stretch.Mark != default);

    /// <summary>Whether its grain has found the checkpoints of the finished point whole. That is not stored, and so is done anew.</summary>
    public bool IsAudited { get; set; }

    public bool AwaitsTest => NextShort(0) is null && !IsGoalFinal;

    public bool IsFinished => NextShort(0) is null && IsGoalFinal;

    /// <summary>The runs by their state in the ledger, and how many whole runs their work amounts to.</summary>
    public (RunCounts Runs, double Done) Stored => _stored ??= CountStored();

    private bool IsGoalFinal => Check >= _fullLength || _metWith == TestedRuns;

    /// <summary>Whether the replica is short of the goal, and has not failed.</summary>
    public bool IsShort(int replica) => replica < _plan.Study.Replicas && IsShort(Ledger[replica]);

    /// <summary>The first such replica from this one on; null if there is none.</summary>
    public int? NextShort(int from) => Ledger.Stretches(_plan.Study.Replicas, from)
        .Where(stretch => IsShort(stretch.Mark)).Select(stretch => (int?)stretch.First).FirstOrDefault();

    public bool HasFailed(ReplicaMark mark) => mark.FailedAttempt >= _plan.Attempt;

    public ExpectedRun Expected(int replica) => new(Planned, new RunId(Key, replica), Ledger[replica]);

    /// <summary>Of a run that is not computing.</summary>
    public RunState StateOf(ReplicaMark mark) =>
        HasFailed(mark) ? RunState.Failed : !IsShort(mark) && IsGoalFinal ? RunState.Completed : RunState.Waiting;

    /// <summary>Enters a report. One that is late or repeated changes nothing.</summary>
    public bool Enter(RunReport report)
    {
        ReplicaMark before = Ledger[report.Run.Replica];
        int failed = Math.Max(before.FailedAttempt, report.FailedAttempt);
        var after = new ReplicaMark(Math.Max(before.Length, report.StoredLength), failed >= _plan.Attempt ? failed : 0);
        return after != before && Mark(report.Run.Replica, after);
    }

    /// <summary>False if the replica has that mark already.</summary>
    public bool Mark(int replica, ReplicaMark mark)
    {
        if (Ledger[replica] == mark)
        {
            return false;
        }

        (Ledger[replica], _record, _stored, IsAudited) = (mark, null, null, false);
        return true;
    }

    /// <summary>Stops the point, or sends it on to the next length of the ladder.</summary>
    public void Conclude(bool targetMet)
    {
        _metWith = targetMet ? TestedRuns : default;
        (_check, _record, _stored) = (targetMet ? Check : CheckAfter(Check), null, null);
    }

    /// <summary>The share of a whole run that a held one has computed beyond its checkpoint.</summary>
    public double Unsaved(RunReport run) => Math.Max(0, run.Length - Ledger[run.Run.Replica].Length) / _fullLength;

    public PointRecord ToRecord() => _record ??= new(Ledger.ToArray(), _check ?? double.PositiveInfinity, _metWith);

    /// <summary>For a plan with other targets. A point that had none is first tested at its old length, wherever its runs stand.</summary>
    public PointRecord ToUntestedRecord() => _plan.Study.HasTarget()
        ? ToRecord() with { Met = default }
        : new(Ledger.ToArray(), CheckAfter(Math.BitDecrement(_fullLength)), Met: default);

    private bool IsShort(ReplicaMark mark) => !HasFailed(mark) && (mark.Length == 0 || mark.Length < Goal);

    private (RunCounts, double) CountStored()
    {
        Span<int> runs = [0, 0, 0, 0];
        double done = 0;
        foreach ((_, int count, ReplicaMark mark) in Ledger.Stretches(_plan.Study.Replicas))
        {
            RunState state = StateOf(mark);
            runs[(int)state] += count;
            done += count * (state == RunState.Waiting ? mark.Length / _fullLength : 1);
        }

        return (new(runs[(int)RunState.Waiting], Running: 0, runs[(int)RunState.Completed], runs[(int)RunState.Failed]), done);
    }

    private double CheckAfter(double length)
    {
        RunSettings settings = Planned.SettingsOf(_plan.Study, replica: 0);
        return Precision.NextCheck(settings.Method, settings.BurnIn ?? 0, length);
    }
}
