using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Commands;

internal sealed class WatchCommand()
    : SweepCommand("watch", "Show a sweep's progress until it ends or is paused. Ctrl-C leaves it running.", "watch paper")
{
    public override async Task<int> ExecuteAsync(Invocation invocation)
    {
        await using StoredSweep sweep = await StoredSweep.OpenAsync(Sweep, StoreAccess.Look, invocation);
        await sweep.StatusAsync();
        SweepStatus status = await Computation.FollowAsync(sweep.LookAsync, invocation) ?? throw Computation.Deleted(Sweep);
        AnswerWith([(Sweep, status)], invocation);
        return status.Runs.Failed + status.MissingRuns > 0 ? ExitCode.Failed : ExitCode.Done;
    }
}
