using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>What is left to do of one plan. Handing out a run, or entering its report, costs the same however many there are.</summary>
internal sealed class SweepProgress
{
    private static readonly Comparer<PointProgress> InOrder = Comparer<PointProgress>.Create((a, b) => a.Index.CompareTo(b.Index));

    private readonly Dictionary<string, PointProgress> _byKey;
    private readonly Dictionary<string, PointProgress> _byPoint;
    private readonly Dictionary<string, PointRecord> _setAside;
    private readonly SortedSet<PointProgress> _computing = new(InOrder);
    private readonly SortedSet<PointProgress> _awaitingTest = new(InOrder);

    public SweepProgress(SweepRecord record)
    {
        Plan = record.Plan;
        Points = [.. Plan.Points.Current.Select((point, index) => new PointProgress(Plan, point, index, record.Points))];
        _byKey = Points.ToDictionary(point => point.Key);
        _byPoint = Points.ToDictionary(point => point.Point.Key);
        _setAside = record.Points.Where(point => !_byKey.ContainsKey(point.Key)).ToDictionary();
        Array.ForEach(Points, Classify);
    }

    public SweepPlan Plan { get; }

    public PointProgress[] Points { get; }

    /// <summary>Rises with every change that <see cref="ToRecord"/> would show.</summary>
    public long Revision { get; private set; }

    public bool IsFinished => _computing.Count == 0 && _awaitingTest.Count == 0;

    public PointProgress? NextToTest => _awaitingTest.Min;

    public IEnumerable<RunId> Unfinished => _computing.SelectMany(point => point.Unfinished);

    /// <summary>The runs of which the store should hold something.</summary>
    public IEnumerable<ExpectedRun> Started =>
        from point in Points
        from stretch in point.Ledger.Stretches(Plan.Study.Replicas)
        where stretch.Mark != default
        from replica in Enumerable.Range(stretch.First, stretch.Count)
        select point.Expected(replica);

    public PointProgress? Find(string key) => _byKey.GetValueOrDefault(key);

    public PointProgress? Find(SweepPoint point) => _byPoint.GetValueOrDefault(point.Key);

    public void Enter(RunReport report)
    {
        if (Find(report.Run.Point) is { } point && point.Enter(report))
        {
            Changed(point);
        }
    }

    /// <summary>Replaces marks with what the store was seen to hold, which is less where a checkpoint was lost.</summary>
    public void Correct(IEnumerable<StoredRun> stored)
    {
        foreach (StoredRun run in stored)
        {
            if (Find(run.Id.Point) is { } point && point.Ledger[run.Id.Replica] != run.Mark)
            {
                point.Ledger[run.Id.Replica] = run.Mark;
                Changed(point);
            }
        }
    }

    public void Conclude(PointProgress point, bool targetMet)
    {
        point.Conclude(targetMet);
        Changed(point);
    }

    public RunOrder OrderFor(RunId run) => new()
    {
        Sweep = Plan.Id,
        Run = run,

        // A run takes its temperature and its trap from its point, so orders leave out the lists, which may be long.
        Study = Plan.Study.At(_byKey[run.Point].Point) with { Temperatures = [], Typed = null },
        Point = _byKey[run.Point].Point,
        Plan = _byKey[run.Point].Planned,
        Length = _byKey[run.Point].Goal,
        Attempt = Plan.Attempt,
        TraceParent = Plan.TraceParent,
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

    public SweepStatus Status(SiloRoster roster)
    {
        ILookup<string, RunReport> held = roster.Runs.ToLookup(run => run.Report.Run.Point, run => run.Report);
        PointStatus[] points = [.. Points.Select(point => point.Status(held[point.Key]))];
        return new SweepStatus
        {
            Study = Plan.Study,
            State = Plan.State,
            Runs = RunCounts.Of(points),
            Progress = points.Average(point => point.Progress),
            Points = points,
            Active = [.. Active(roster)],
            Threads = roster.Threads,
            Created = Plan.Created,
            Ended = Plan.Ended,
        };
    }

    /// <summary>The runs that hold a compute thread.</summary>
    public IEnumerable<RunStatus> Active(SiloRoster roster) =>
        from held in roster.Runs
        let run = held.Report
        let point = Find(run.Run.Point)
        where run.Phase == RunPhase.Computing && point?.StateOf(point.Ledger[run.Run.Replica]) == RunState.Waiting
        orderby point.Index, run.Run.Replica
        select new RunStatus
        {
            Point = point.Point,
            Replica = run.Run.Replica,
            State = RunState.Running,
            Length = run.Length,
            Silo = held.Silo,
            MeanEnergy = run.MeanEnergy,
        };

    private void Changed(PointProgress point)
    {
        Revision++;
        Classify(point);
    }

    private void Classify(PointProgress point)
    {
        _computing.Remove(point);
        _awaitingTest.Remove(point);
        if (!point.IsFinished)
        {
            (point.AwaitsTest ? _awaitingTest : _computing).Add(point);
        }
    }
}
