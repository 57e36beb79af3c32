using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>A sweep at one moment: its ledger, and what the silos have computed beyond that. It is used up before either changes.</summary>
internal sealed class SweepSurvey
{
    private readonly SweepProgress _sweep;
    private readonly SiloRoster _roster;
    private readonly Dictionary<PointProgress, UnderWay> _underWay = [];

    public SweepSurvey(SweepProgress sweep, SiloRoster roster)
    {
        (_sweep, _roster) = (sweep, roster);
        foreach ((string silo, RunReport run) in roster.Runs)
        {
            if (run is not { Phase: RunPhase.Waiting, Length: 0 } && sweep.Find(run.Run.Point) is { } point
                && point.StateOf(point.Ledger[run.Run.Replica]) == RunState.Waiting)
            {
                UnderWay work = _underWay.GetValueOrDefault(point) ?? (_underWay[point] = new());
                work.Unsaved += point.Unsaved(run);
                if (run.Phase == RunPhase.Computing)
                {
                    work.Computing.Add((silo, run));
                }
            }
        }
    }

    public RunCounts Runs => Sum(_sweep.Points).Runs;

    /// <summary>With all points in the order of the study, or with a page of them in the order of their urgency.</summary>
    public SweepStatus Status(StatusPage? page = null)
    {
        PointProgress[] listed = page is (var skip, var take) ? [.. ByUrgency().Skip(skip).Take(take)] : _sweep.Points;
        return StatusWith(Array.ConvertAll(listed, point => Sum([point]))) with { Active = [.. listed.SelectMany(Active)] };
    }

    /// <summary>A status in which each point stands for a stretch of its neighbours, and has all their runs.</summary>
    public SweepStatus Coarse(int mostPoints) =>
        StatusWith([.. _sweep.Points.Chunk((_sweep.Points.Length + mostPoints - 1) / mostPoints).Select(stretch => Sum(stretch))]);

    /// <summary>The point's runs that hold a compute thread.</summary>
    public IEnumerable<RunStatus> Active(PointProgress point) =>
        from held in _underWay.GetValueOrDefault(point)?.Computing ?? []
        orderby held.Run.Run.Replica
        select new RunStatus
        {
            Point = point.Point,
            Replica = held.Run.Run.Replica,
            State = RunState.Running,
            Length = held.Run.Length,
            Silo = held.Silo,
            MeanEnergy = held.Run.MeanEnergy,
        };

    private SweepStatus StatusWith(PointStatus[] points)
    {
        PointStatus all = Sum(_sweep.Points);
        return new SweepStatus
        {
            Study = _sweep.Plan.Study,
            State = _sweep.Plan.State,
            Runs = all.Runs,
            Progress = all.Progress,
            Points = points,
            Active = [],
            Threads = _roster.Threads,
            Created = _sweep.Plan.Created,
            Ended = _sweep.Plan.Ended,
        };
    }

    private IEnumerable<PointProgress> ByUrgency()
    {
        int Urgency(PointProgress point) => point.Stored.Runs switch
        {
            { Failed: > 0 } => 0,
            { Waiting: > 0 } => _underWay.GetValueOrDefault(point)?.Computing.Count > 0 ? 1 : 2,
            _ => 3,
        };

        return Enumerable.Range(0, 4).SelectMany(urgency => _sweep.Points.Where(point => Urgency(point) == urgency));
    }

    /// <summary>The status of neighbouring points together, under the name of the middle one.</summary>
    private PointStatus Sum(ReadOnlySpan<PointProgress> points)
    {
        (int waiting, int running, int completed, int failed, double progress) = (0, 0, 0, 0, 0);
        foreach (PointProgress point in points)
        {
            (RunCounts runs, double done) = point.Stored;
            UnderWay? work = runs.Waiting > 0 ? _underWay.GetValueOrDefault(point) : null;
            (waiting, completed, failed) = (waiting + runs.Waiting, completed + runs.Completed, failed + runs.Failed);
            running += work?.Computing.Count ?? 0;
            progress += Math.Min(1, (done + (work?.Unsaved ?? 0)) / runs.Total);
        }

        PointProgress middle = points[points.Length / 2];
        return new(middle.Point, new(waiting - running, running, completed, failed), progress / points.Length) { Index = middle.Index };
    }

    private sealed class UnderWay
    {
        public List<(string Silo, RunReport Run)> Computing { get; } = [];

        /// <summary>In whole runs.</summary>
        public double Unsaved { get; set; }
    }
}

/// <inheritdoc cref="ISweepGrain.GetStatusPageAsync"/>
internal readonly record struct StatusPage(int Skip, int Take);
