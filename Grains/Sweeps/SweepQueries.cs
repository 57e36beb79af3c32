using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Points;
using OrleansThermostat.Grains.Runs;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>Answers questions about a sweep, and changes nothing.</summary>
internal sealed class SweepQueries(
    SweepJournal journal, RunDispatcher dispatcher, CheckpointAudit audit, SweepOutlook outlook, GrainOptions options)
{
    private SiloRoster Roster => dispatcher.Roster;

    public async Task<SweepStatus?> StatusAsync(StatusPage? page)
    {
        if (journal is { Found: null, IsBusy: true })
        {
            // A sweep that is starting is listed before its record is stored.
            await journal.ExclusivelyAsync(() => Task.CompletedTask);
        }

        if (journal.Found is not { } sweep)
        {
            return null;
        }

        SweepStatus status = sweep.Plan switch
        {
            { Deleting: true } => StatusOf(sweep, page) with { Problem = journal.HalfDeleted },
            { State: not SweepState.Running } => await StoppedAsync(sweep, page),
            _ when journal.IsRunning => Running(sweep, page),
            _ => StatusOf(sweep, page) with { State = SweepState.Paused, Interrupted = true },
        };
        return status with
        {
            Threads = options.Embedded ? Math.Max(options.Threads, status.Threads) : status.Threads,
            Coordinator = options.SiloName,
        };
    }

    public async Task<RunStatus[]> RunsAsync(int skip, int take)
    {
        SweepProgress sweep = journal.Existing;
        int replicas = sweep.Plan.Study.Replicas;
        int first = Math.Clamp(skip, 0, sweep.Points.Length * replicas);
        IEnumerable<ExpectedRun> page = Enumerable.Range(first, Math.Clamp(take, 0, sweep.Points.Length * replicas - first))
            .Select(index => sweep.Points[index / replicas].Expected(index % replicas));
        return [.. ResultsOf(await audit.ReadAsync(sweep, page)).Select(run => run.Status)];
    }

    public async Task<PointResult> ReduceAsync(SweepPoint point)
    {
        SweepProgress sweep = journal.Existing;
        PointProgress found = sweep.Find(point) ?? throw new SweepRefusedException(
            $"The sweep '{journal.Name}' has no such point. Ask its status for the points that it has.");
        PointReduction reduction = await audit.ReduceAsync(sweep, found);
        return new PointResult
        {
            Point = point,
            Plan = reduction.Plan,
            Averages = reduction.Averages,
            Runs = ResultsOf(reduction.Runs),
            Trace = reduction.Trace,
            TraceReplica = reduction.TraceReplica,
        };
    }

    private static string Waiting(string problem) => $"{problem} Work waits until then, and nothing is lost.";

    private SweepStatus StatusOf(SweepProgress sweep, StatusPage? page) => new SweepSurvey(sweep, Roster).Status(page);

    private SweepStatus Running(SweepProgress sweep, StatusPage? page)
    {
        SiloReport[] unhealthy = [.. Roster.Unhealthy];
        string[] names = [.. unhealthy.Select(silo => silo.SiloName)];
        string who = options.Embedded && !Roster.HasHealthySilo ? ""
            : $"The silo{(names.Length > 1 ? "s" : "")} {string.Join(", ", names)} cannot work on the sweep. ";
        return StatusOf(sweep, page) with
        {
            SecondsLeft = outlook.SecondsLeft,
            UnhealthySilos = names,
            Problem = unhealthy switch
            {
                [] => journal.Problem is { } problem ? Waiting(problem) : null,
                [var first, ..] when Roster.HasHealthySilo => $"{who}{first.Problem} The other silos take over.",
                [var first, ..] => who + Waiting(first.Problem!),
            },
        };
    }

    private async Task<SweepStatus> StoppedAsync(SweepProgress sweep, StatusPage? page)
    {
        StoredRun[] unread = await audit.FindUnreadAsync(sweep);
        if (unread.Length == 0)
        {
            string? problem = journal.Problem ?? Roster.StoreProblem;
            return StatusOf(sweep, page) with { Problem = problem is null ? null : Waiting(problem) };
        }

        var asStored = new SweepProgress(sweep.ToRecord(sweep.Plan));
        asStored.Correct(unread);
        SweepStatus status = StatusOf(asStored, page);
        int missing = unread.Count(run => run.Result.IsMissing);
        bool cancelled = status.State == SweepState.Cancelled;
        return status with
        {
            State = cancelled ? SweepState.Cancelled : SweepState.Paused,
            Ended = cancelled ? status.Ended : null,
            MissingRuns = missing,
            Problem = unread.Select(run => run.NewerFormat).FirstOrDefault(message => message is not null)
                ?? $"The checkpoints of {missing} of {status.Runs.Total} runs are missing or damaged, in {sweep.Plan.Id.Folder}."
                + (cancelled ? "" : " 'thermostat resume' computes them again, with the same result."),
        };
    }

    private RunResult[] ResultsOf(StoredRun[] runs)
    {
        SweepProgress sweep = journal.Existing;
        var active = new Lazy<Dictionary<RunId, RunStatus>>(() =>
        {
            var survey = new SweepSurvey(sweep, Roster);
            IEnumerable<PointProgress> points = runs.Select(run => sweep.Find(run.Id.Point)).OfType<PointProgress>().Distinct();
            return points.SelectMany(survey.Active, (point, run) => (new RunId(point.Key, run.Replica), run)).ToDictionary();
        });
        return
        [
            .. from run in runs
               let stored = sweep.Find(run.Id.Point)?.StateOf(run.Mark) ?? RunState.Waiting
               let state = run.Result.Status.Failure is null ? stored : RunState.Failed
               let live = state == RunState.Waiting ? active.Value.GetValueOrDefault(run.Id) : null
               select run.Result with { Status = live ?? run.Result.Status with { State = state } },
        ];
    }
}
