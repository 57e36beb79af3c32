using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Points;
using OrleansThermostat.Grains.Runs;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>What is left to do of one plan. Handing out a run, or entering its report, costs the same however many there are.</summary>
internal sealed class SweepProgress
{
    private static readonly Comparer<PointProgress> InOrder = Comparer<PointProgress>.Create((a, b) => a.Index.CompareTo(b.Index));

    private readonly Dictionary<string, PointProgress> _byKey;

    /// <summary>By their own keys, the few points whose runs are stored under another.</summary>
    private readonly Dictionary<string, PointProgress> _byPoint;

    private readonly Dictionary<string, PointRecord> _setAside;
    private readonly HashSet<PointProgress> _unfinished = [];
    private readonly SortedSet<PointProgress> _awaitingTest = new(InOrder);
    private readonly SortedSet<PointProgress> _awaitingAudit = new(InOrder);

    /// <summary>The points that <see cref="TakeDue"/> has given out, and that have not come back.</summary>
    private readonly HashSet<PointProgress> _away = [];

    public SweepProgress(SweepRecord record)
    {
        Plan = record.Plan;
        Points =
        [
            .. from entry in Plan.Points.Current.Zip(Plan.Points.Keys).Index()
               let key = entry.Item.Second
               select new PointProgress(Plan, entry.Item.First, entry.Index, key, record.Points.GetValueOrDefault(key)),
        ];
        _byKey = Points.ToDictionary(point => point.Key);
        _byPoint = Points.Where(point => point.Planned.StoredAs is not null).ToDictionary(point => point.Point.Key);
        _setAside = record.Points.Where(point => !_byKey.ContainsKey(point.Key)).ToDictionary();
        Ready = new ReadyRuns(Points, Find);
        Array.ForEach(Points, Classify);
    }

    public SweepPlan Plan { get; }

    public PointProgress[] Points { get; }

    /// <summary>Rises with every change that <see cref="ToRecord"/> would show.</summary>
    public long Revision { get; private set; }

    public ReadyRuns Ready { get; }

    /// <summary>Whether nothing is left to compute or to test.</summary>
    public bool IsFinished => _unfinished.Count == 0;

    /// <summary>Whether every point has also been audited.</summary>
    public bool IsConcluded => IsFinished && _awaitingAudit.Count + _away.Count == 0;

    /// <summary>The runs of which the store should hold something.</summary>
    public IEnumerable<ExpectedRun> Started =>
        from point in Points
        from stretch in point.Ledger.Stretches(Plan.Study.Replicas)
        where stretch.Mark != default
        from replica in Enumerable.Range(stretch.First, stretch.Count)
        select point.Expected(replica);

    public PointProgress? Find(string key) => _byKey.GetValueOrDefault(key);

    public PointProgress? Find(SweepPoint point) =>
        _byPoint.GetValueOrDefault(point.Key) ?? (Find(point.Key) is { Planned.StoredAs: null } own ? own : null);

    public void Enter(RunReport report)
    {
        // Half the runs of a report only wait for a thread, and have nothing to enter.
        if (report is not { StoredLength: 0, FailedAttempt: 0 } && Find(report.Run.Point) is { } point && point.Enter(report))
        {
            Changed(point);
        }
    }

    /// <summary>Replaces marks with what the store was seen to hold, which is less where a checkpoint was lost.</summary>
    public void Correct(IEnumerable<StoredRun> stored)
    {
        foreach (StoredRun run in stored)
        {
            if (Find(run.Id.Point) is { } point && point.Mark(run.Id.Replica, run.Mark))
            {
                Ready.Rescan(point);
                Changed(point);
            }
        }
    }

    /// <summary>The next point to test, or else to audit; null if there is none. Pass it to <see cref="TakeBack"/> in the end.</summary>
    public PointProgress? TakeDue()
    {
        if ((_awaitingTest.Min ?? _awaitingAudit.Min) is not { } point)
        {
            return null;
        }

        _away.Add(point);
        Classify(point);
        return point;
    }

    /// <param name="point">It was taken as due.</param>
    /// <param name="audit">What its checkpoints have shown; null if they could not be read, so that it is due again.</param>
    public void TakeBack(PointProgress point, PointAudit? audit)
    {
        Correct(audit?.Differing ?? []);
        if (audit is not null && point.AwaitsTest)
        {
            point.Conclude(audit.Stops);
            Ready.Rescan(point);
            Changed(point);
        }

        point.IsAudited = audit is { Stops: true, Differing: [] };
        _away.Remove(point);
        Classify(point);
    }

    public RunOrder OrderFor(RunId run) => new()
    {
        Sweep = Plan.Id,
        Run = run,

        Study = Plan.Study.ForOnly(_byKey[run.Point].Point),
        Point = _byKey[run.Point].Point,
        Plan = _byKey[run.Point].Planned,
        Length = _byKey[run.Point].Goal,
        Attempt = Plan.Attempt,
        TraceParent = Plan.TraceParent,
    };

    public PointOrder OrderFor(PointProgress point) => new()
    {
        Sweep = Plan.Id,
        Study = Plan.Study.ForOnly(point.Point),
        Plan = point.Planned,
        Attempt = Plan.Attempt,
        Ledger = point.ToRecord().Replicas,
        Check = point.AwaitsTest ? point.Check : null,
    };

    /// <summary>The progress under a plan, which may be a new one. Its other targets would have to be met anew.</summary>
    public SweepRecord ToRecord(SweepPlan plan)
    {
        bool keepsTargets = Targets.Of(plan.Study) == Targets.Of(Plan.Study);
        IEnumerable<(string Key, PointRecord Record)> records =
        [
            .. Points.Select(point => (point.Key, keepsTargets ? point.ToRecord() : point.ToUntestedRecord())),
            .. _setAside.Select(point => (point.Key, keepsTargets ? point.Value : point.Value with { Met = default })),
        ];
        return new(plan, records.ToDictionary());
    }

    private void Changed(PointProgress point)
    {
        Revision++;
        Classify(point);
    }

    private void Classify(PointProgress point)
    {
        void Keep(ISet<PointProgress> set, bool isMember) => _ = isMember ? set.Add(point) : set.Remove(point);

        (bool isFinished, bool isHere) = (point.IsFinished, !_away.Contains(point));
        Keep(_unfinished, !isFinished);
        Keep(_awaitingTest, isHere && point.AwaitsTest);
        Keep(_awaitingAudit, isHere && isFinished && !point.IsAudited);
    }
}
