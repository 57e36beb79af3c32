using System.Collections.Concurrent;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using Orleans.Runtime.Placement;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Runs;

namespace OrleansThermostat.Grains.Compute;

/// <summary>A silo's work for one sweep. Each exchange tells the coordinator all that the silo holds, so a lost one does no harm.</summary>
internal sealed partial class Shift(Worker worker, SweepId sweep, ILogger logger)
{
    /// <summary>A call to a grain on a dead silo would otherwise hang for half a minute.</summary>
    private static readonly TimeSpan CallDeadline = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan RefusalDelay = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentDictionary<string, Stint> _stints = new();
    private readonly ComputeThreads.Account _account = new();
    private readonly Channel<bool> _alarm = Channel.CreateBounded<bool>(1);
    private Task _loop = Task.CompletedTask;
    private TimeSpan _period = Assignment.ShortestPeriod;
    private bool _wanted = true;
    private string? _problem;

    public SweepId Sweep => sweep;

    public int Held => _stints.Values.Count(stint => stint.Report.Phase != RunPhase.Released);

    public bool IsAwake => _alarm.Reader.Count > 0;

    public void Start()
    {
        // The shift outlives the call that invited it, and must not inherit that call's context.
        using (ExecutionContext.SuppressFlow())
        {
            _loop = Task.Run(LoopAsync);
        }
    }

    public void Wake() => _alarm.Writer.TryWrite(true);

    public Stint? Find(string grainKey) => _stints.GetValueOrDefault(grainKey);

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
            _alarm.Reader.TryRead(out _);
            bool lastWord = worker.IsClosing && Held == 0;
            await ExchangeAsync();
            if (lastWord ? Held == 0 : !_wanted && _stints.IsEmpty)
            {
                if (worker.TryRetire(this) || lastWord)
                {
                    return;
                }
            }

            using var period = new CancellationTokenSource(_period);
            await ((Task)_alarm.Reader.WaitToReadAsync(period.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task ExchangeAsync()
    {
        (Stint Stint, RunReport Report)[] held = [.. _stints.Values.Select(stint => (stint, stint.Report))];
        SiloReport report = worker.ReportOf(this, [.. held.Select(run => run.Report)]);
        LogChange(report.Runs.Select(run => run.Problem).FirstOrDefault(problem => problem is not null));
        Assignment assignment;
        try
        {
            assignment = await worker.Grains.GetGrain<IRunSource>(sweep.Name).ExchangeAsync(report).WaitAsync(CallDeadline);
        }
        catch (Exception error)
        {
            // The runs go on, and the next exchange makes up for this one.
            LogUnanswered(sweep.Name, error.Message);
            return;
        }

        foreach ((Stint stint, _) in held.Where(run => run.Report.Phase == RunPhase.Released))
        {
            _stints.TryRemove(stint.Order.GrainKey, out _);
        }

        Follow(assignment);
    }

    private void Follow(Assignment assignment)
    {
        _period = assignment.Period;
        _wanted = assignment.Directive is Directive.Continue or Directive.GiveOneBack;
        foreach (RunOrder order in assignment.Orders)
        {
            var stint = new Stint(order, worker.Threads.NewSeat(_account), Wake);
            if (_stints.TryAdd(order.GrainKey, stint))
            {
                _ = BeginAsync(stint);
            }
        }

        if (assignment.Directive == Directive.Discard || worker.IsClosing)
        {
            AbandonAll();
        }
        else if (assignment.Directive == Directive.Stop)
        {
            _stints.Values.ToList().ForEach(stint => stint.Stop());
        }
        else if (assignment.Directive == Directive.GiveOneBack)
        {
            _stints.Values.Where(stint => stint.Report.Phase == RunPhase.Waiting).MinBy(stint => stint.Report.Length)?.Stop();
        }
    }

    private void AbandonAll() => _stints.Values.ToList().ForEach(stint => stint.Abandon());

    private async Task BeginAsync(Stint stint)
    {
        try
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, worker.Address);
            await worker.Grains.GetGrain<IRunGrain>(stint.Order.GrainKey).BeginAsync(worker.Address).WaitAsync(CallDeadline);
        }
        catch (Exception error)
        {
            LogUnanswered(sweep.Name, error.Message);
        }

        if (stint.TryClaim())
        {
            // The grain has not come: it is still busy elsewhere, or its silo is dying. The coordinator will offer the run again.
            await Task.Delay(RefusalDelay);
            stint.Release();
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

    [LoggerMessage(LogLevel.Warning, "The runs of '{Sweep}' wait for the store, and nothing is lost. {Problem}")]
    private partial void LogStalled(string sweep, string problem);

    [LoggerMessage(LogLevel.Information, "The runs of '{Sweep}' no longer wait for the store.")]
    private partial void LogRecovered(string sweep);
}
