using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Storage;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>The coordinator of one sweep. This part holds its state and answers questions.</summary>
/// <remarks>
/// The grain is reentrant, so that statuses and silos are served from memory while a write or a reduction is under way.
/// Whatever writes goes through <see cref="ExclusivelyAsync"/>.
/// </remarks>
[GrainType("sweep"), Reentrant]
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never used holds nothing to dispose.")]
internal sealed partial class SweepGrain(
    RecordStore store, WorkerDirectory workers, GrainOptions options, Telemetry telemetry, ILogger<SweepGrain> logger)
    : Grain, ISweepGrain, ICallsInProgress, IIncomingGrainCallFilter
{
    private readonly SemaphoreSlim _gate = new(1);
    private readonly HashSet<Guid> _calls = [];
    private RecordStore.Slot<SweepRecord>? _slot;
    private SweepProgress? _sweep;
    private Roster _roster = new();
    private bool _loaded;
    private long _savedRevision;
    private long _savedAt;

    /// <summary>Whether this activation was told to run. An embedded silo runs no other sweep.</summary>
    private bool _told;

    private string Name => this.GetPrimaryKeyString();

    private RecordStore.Slot<SweepRecord> Slot => _slot ??= SweepRecord.In(store, Name);

    private bool IsRunning => _sweep?.Plan.State == SweepState.Running && (_told || !options.Embedded);

    private SweepProgress Existing => _sweep switch
    {
        null => throw new SweepRefusedException($"There is no sweep '{Name}'. 'thermostat list' shows the sweeps of this store."),
        { Plan.Deleting: true } => throw new SweepRefusedException(HalfDeleted),
        _ => _sweep,
    };

    private string HalfDeleted => $"The sweep '{Name}' is partly deleted. Delete it again to finish.";

    /// <summary>
    /// Loads the record before any call, in place of at activation, where a failure would reach the caller as a rejection.
    /// </summary>
    public async Task Invoke(IIncomingGrainCallContext context)
    {
        Guid call = RequestContext.Get(ICallsInProgress.CallKey) as Guid? ?? Guid.Empty;
        _calls.Add(call);
        try
        {
            if (!_loaded && context.InterfaceMethod.DeclaringType != typeof(ICallsInProgress))
            {
                await ExclusivelyAsync(LoadAsync);
            }

            await context.Invoke();
        }
        finally
        {
            _calls.Remove(call);
        }
    }

    public Task<bool> IsServingAsync(Guid call) => Task.FromResult(_calls.Contains(call));

    public Task<SweepStatus?> GetStatusAsync() => Task.FromResult(_sweep is null ? null : StatusOf(_sweep));

    public async Task<RunStatus[]> GetRunsAsync(int skip, int take)
    {
        SweepProgress sweep = Existing;
        int replicas = sweep.Plan.Study.Replicas;
        int first = Math.Clamp(skip, 0, sweep.Points.Length * replicas);
        (SweepPoint, RunId)[] page =
        [
            .. from index in Enumerable.Range(first, Math.Clamp(take, 0, sweep.Points.Length * replicas - first))
               let point = sweep.Points[index / replicas]
               select (point.Point, new RunId(point.Key, index % replicas)),
        ];
        return [.. ResultsOf(await new RunArchive(store, sweep.Plan).ReadAsync(page)).Select(run => run.Status)];
    }

    public async Task<PointResult> ReduceAsync(SweepPoint point)
    {
        using Activity? span = StartSpan("reduce");
        if (Existing.Find(point.Key) is null)
        {
            throw new SweepRefusedException($"The sweep '{Name}' has no such point. Ask its status for the points that it has.");
        }

        PointReduction reduction = await new RunArchive(store, Existing.Plan).ReduceAsync(point);
        return new PointResult
        {
            Point = point,
            Averages = reduction.Averages,
            Runs = ResultsOf(reduction.Runs),
            Trace = reduction.Trace,
            TraceReplica = reduction.TraceReplica,
        };
    }

    private SweepStatus StatusOf(SweepProgress sweep)
    {
        SweepStatus status = sweep.Status(_roster);
        bool interrupted = status.State == SweepState.Running && !IsRunning;
        return status with
        {
            State = interrupted ? SweepState.Paused : status.State,
            Interrupted = interrupted,
            Threads = options.Embedded ? options.Threads : status.Threads,
            Coordinator = options.SiloName,
            Problem = sweep.Plan.Deleting ? HalfDeleted
                : (_problem ?? _roster.Problem) is { } problem ? $"{problem} Work waits until then, and nothing is lost." : null,
        };
    }

    private RunResult[] ResultsOf(IEnumerable<StoredRun> runs)
    {
        SweepProgress sweep = Existing;
        var active = sweep.Active(_roster).ToDictionary(run => (run.Point, run.Replica));
        return
        [
            .. from run in runs
               let stored = run.Result.Status
               let state = sweep.Find(run.Id.Point)?.StateOf(run.Mark) ?? RunState.Waiting
               let live = state == RunState.Waiting ? active.GetValueOrDefault((stored.Point, stored.Replica)) : null
               select run.Result with { Status = live ?? stored with { State = state } },
        ];
    }

    private async Task LoadAsync()
    {
        if (!_loaded)
        {
            _sweep = await Slot.ReadAsync() is { } record ? new SweepProgress(record) : null;
            _loaded = true;
            BeginUpkeep();
        }
    }

    /// <summary>Stores the progress with a plan, and only then follows that plan. Call it exclusively.</summary>
    private async Task SaveAsync(SweepPlan plan)
    {
        long revision = _sweep?.Revision ?? 0;
        try
        {
            await Slot.WriteAsync(_sweep?.ToRecord(plan) ?? new SweepRecord(plan, []));
        }
        catch (InconsistentStateException)
        {
            // Another activation has written, or a write of this one that seemed to fail did not. Either way, start afresh.
            DeactivateOnIdle();
            throw;
        }

        (_savedRevision, _savedAt, _problem) = (revision, Stopwatch.GetTimestamp(), null);
        if (!ReferenceEquals(plan, _sweep?.Plan))
        {
            _savedRevision = (_sweep?.Revision ?? 0) == revision ? 0 : -1;
            Follow(plan);
        }
    }

    private void Follow(SweepPlan plan)
    {
        _sweep = new SweepProgress(_sweep?.ToRecord(plan) ?? new SweepRecord(plan, []));
        telemetry.Sweeps[Name] = _sweep.Status(_roster).Runs;
        LogState(Name, plan.State);
    }

    private async Task ExclusivelyAsync(Func<Task> change)
    {
        await _gate.WaitAsync();
        try
        {
            await change();
        }
        finally
        {
            _gate.Release();
        }
    }

    private Activity? StartSpan(string name) => Telemetry.Source
        .StartActivity($"sweep {name}", ActivityKind.Server, RequestContext.Get(ICallsInProgress.TraceKey) as string)?.SetTag("sweep", Name);

    [LoggerMessage(LogLevel.Information, "The sweep '{Sweep}' is {State}.")]
    private partial void LogState(string sweep, SweepState state);
}
