using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Sweeps;
using OrleansThermostat.Silo.Embedded;

namespace OrleansThermostat.Silo.Ownership;

/// <summary>Corrects the answers of a silo that reads a store while a process that it cannot call computes there.</summary>
/// <remarks>From the records alone, a running sweep looks interrupted, and a coordinator reads its record only once.</remarks>
internal sealed class ProgressOverlay(StoreFolder folder, ProcessName writer) : IIncomingGrainCallFilter
{
    public Task Invoke(IIncomingGrainCallContext context) => context.Grain is not ISweepGrain ? context.Invoke() : context.MethodName switch
    {
        nameof(ISweepGrain.GetStatusAsync) => StatusAsync(context, page: null),
        nameof(ISweepGrain.GetStatusPageAsync) =>
            StatusAsync(context, new((int)context.Request.GetArgument(0)!, (int)context.Request.GetArgument(1)!)),
        nameof(ISweepGrain.GetRunsAsync) => RunsAsync(context),
        _ => context.Invoke(),
    };

    /// <summary>Null if points are asked for that the writer has not published. The records must then do.</summary>
    private static SweepStatus? PartOf(SweepStatus published, StatusPage? page)
    {
        PointStatus[] points = published.Numbered().Points;
        bool isWhole = points.Length == published.PointCount;
        return page switch
        {
            null when isWhole => published with { Points = [.. points.OrderBy(point => point.Index)] },
            var (skip, take) when isWhole || (long)skip + take <= points.Length =>
                published with { Points = [.. points.Skip(skip).Take(take)] },
            _ => null,
        };
    }

    private async Task StatusAsync(IIncomingGrainCallContext context, StatusPage? page)
    {
        bool runsThere = ProgressFile.TryRead(folder, context.TargetId.Key.ToString(), out SweepStatus? published);
        if (published is { State: SweepState.Running } && PartOf(published, page) is { } answer)
        {
            context.Result = answer;
            return;
        }

        await context.Invoke();
        context.TargetContext.Deactivate(new(DeactivationReasonCode.ApplicationRequested, "Its record is to be read again."));
        runsThere = runsThere || ProgressFile.TryRead(folder, context.TargetId.Key.ToString(), out _);
        if (context.Result is null && runsThere && published is null)
        {
            throw new SweepRefusedException($"The sweep '{context.TargetId.Key}' is starting, in {writer}. Ask again in a moment.");
        }

        if (context.Result is SweepStatus { Interrupted: true } stored && runsThere && published is not { Interrupted: true })
        {
            context.Result = stored with { State = SweepState.Running, Interrupted = false, Coordinator = writer.Machine };
        }
    }

    private async Task RunsAsync(IIncomingGrainCallContext context)
    {
        await context.Invoke();
        ProgressFile.TryRead(folder, context.TargetId.Key.ToString(), out SweepStatus? published);
        if (context.Result is RunStatus[] stored && published is not null)
        {
            var active = published.Active.ToDictionary(run => (run.Point.Key, run.Replica));
            context.Result = Array.ConvertAll(
                stored, run => run.State == RunState.Waiting ? active.GetValueOrDefault((run.Point.Key, run.Replica), run) : run);
        }
    }
}
