using System.Collections.Concurrent;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using Orleans.Runtime.Placement;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Runs;

namespace OrleansThermostat.Grains.Compute;

/// <summary>A silo's work for one sweep. Each exchange tells the coordinator all that the silo holds, so a lost one does no harm.</summary>
internal sealed partial class SweepWorker(SiloWorker silo, SweepId sweep, WorkerHealth health, ILogger logger)
{
    /// <summary>A call to a grain on a dead silo would otherwise hang for half a minute.</summary>
    private static readonly TimeSpan CallDeadline = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan RefusalDelay = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentDictionary<string, HeldRun> _runs = new();
    private readonly ComputeThreads.SweepUsage _usage = new();
    private readonly Channel<bool> _wakeUps = Channel.CreateBounded<bool>(1);
    private Task _loop = Task.CompletedTask;
    private TimeSpan _period = Assignment.ShortestPeriod;
    private bool _wanted = true;
    private string? _problem;

    public SweepId Sweep => sweep;

    public WorkerHealth Health => health;

    public int Held => _runs.Values.Count(run => run.Report.Phase != RunPhase.Released);

    public bool IsAwake => _wakeUps.Reader.Count > 0;

    public void Start()
    {
        // The loop outlives the call that invited it, and must not inherit that call's context.
        using (ExecutionContext.SuppressFlow())
        {
            _loop = Task.Run(LoopAsync);
        }
    }

    public void Wake() => _wakeUps.Writer.TryWrite(true);

    public HeldRun? Find(string grainKey) => _runs.GetValueOrDefault(grainKey);

    public Task CloseAsync()
    {
        AbandonAll();
        Wake();
        return _loop;
    }

    private async Task LoopAsync()
    {
        while (true)
        {
            _wakeUps.Reader.TryRead(out _);
            bool lastReport = silo.IsClosing && Held == 0;
            await ExchangeAsync();
            if (lastReport ? Held == 0 : !_wanted && _runs.IsEmpty)
            {
                if (silo.TryRetire(this) || lastReport)
                {
                    return;
                }
            }

            using var period = new CancellationTokenSource(_period);
            await ((Task)_wakeUps.Reader.WaitToReadAsync(period.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task ExchangeAsync()
    {
        (HeldRun Run, RunReport Report)[] held = [.. _runs.Values.Select(run => (run, run.Report))];
        RunReport[] runs = [.. held.Select(run => run.Report)];
        health.Update(runs);
        LogChange(health.Problem);
        if (health.GivesRunsBack)
        {
            AbandonAll();
        }

        SiloReport report = silo.ReportOf(this, runs);
        Assignment assignment;
        try
        {
            assignment = await silo.Grains.GetGrain<IRunSource>(sweep.Name).ExchangeAsync(report).WaitAsync(CallDeadline);
        }
        catch (Exception error)
        {
            // The runs go on, and the next exchange makes up for this one.
            LogUnanswered(sweep.Name, error.Message);
            return;
        }

        foreach ((HeldRun run, _) in held.Where(entry => entry.Report.Phase == RunPhase.Released))
        {
            _runs.TryRemove(run.Order.GrainKey, out _);
        }

        Follow(assignment);
    }

    private void Follow(Assignment assignment)
    {
        _period = assignment.Period;
        _wanted = assignment.Directive is Directive.Continue or Directive.GiveOneBack;
        foreach (RunOrder order in assignment.Orders)
        {
            var run = new HeldRun(order, silo.Threads.NewClaim(_usage), Wake);
            if (_runs.TryAdd(order.GrainKey, run))
            {
                _ = BeginAsync(run);
            }
        }

        if (assignment.Directive == Directive.Discard || silo.IsClosing)
        {
            AbandonAll();
        }
        else if (assignment.Directive == Directive.Stop)
        {
            _runs.Values.ToList().ForEach(run => run.Stop());
        }
        else if (assignment.Directive == Directive.GiveOneBack)
        {
            _runs.Values.Where(run => run.Report.Phase == RunPhase.Waiting).MinBy(run => run.Report.Length)?.Stop();
        }
    }

    private void AbandonAll() => _runs.Values.ToList().ForEach(run => run.Abandon());

    private async Task BeginAsync(HeldRun run)
    {
        try
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, silo.Address);
            await silo.Grains.GetGrain<IRunGrain>(run.Order.GrainKey).BeginAsync(silo.Address).WaitAsync(CallDeadline);
        }
        catch (Exception error)
        {
            LogUnanswered(sweep.Name, error.Message);
        }

        if (run.TryTakeUp())
        {
            // The grain has not come: it is still busy elsewhere, or its silo is dying. The coordinator will offer the run again.
            await Task.Delay(RefusalDelay);
            run.Release();
        }
    }

    private void LogChange(string? problem)
    {
        if (problem is not null && _problem is null)
        {
            LogStalled(sweep.Name, problem);
        }
        else if (problem is null && _problem is not null)
        {
            LogRecovered(sweep.Name);
        }

        _problem = problem;
    }

    [LoggerMessage(LogLevel.Debug, "A call for the sweep '{Sweep}' went unanswered: {Cause}")]
    private partial void LogUnanswered(string sweep, string cause);

    [LoggerMessage(LogLevel.Warning, "This silo cannot work on '{Sweep}', and nothing is lost. {Problem}")]
    private partial void LogStalled(string sweep, string problem);

    [LoggerMessage(LogLevel.Information, "This silo works on '{Sweep}' again.")]
    private partial void LogRecovered(string sweep);
}
