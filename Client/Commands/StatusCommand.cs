using System.CommandLine;
using OrleansThermostat.Client.Progress;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Commands;

internal sealed class StatusCommand : SweepCommand
{
    private const int Page = 100;

    private readonly Option<bool> _all =
        new("--all") { Description = $"List every run, also of a sweep with more than {Page}" };

    public StatusCommand()
        : base("status", "Show a sweep's runs with their progress, silo and mean energy so far.",
            "status paper",
            "status paper --all --json") =>
        Add(_all);

    public override async Task<int> ExecuteAsync(Invocation invocation)
    {
        await using StoredSweep sweep = await StoredSweep.OpenAsync(Sweep, StoreAccess.Look, invocation);
        SweepStatus status = await sweep.StatusAsync();
        if (status.Active.Length < status.Runs.Running)
        {
            // Every run that computes is listed, and only the points with a failure come before theirs.
            status = await sweep.FindAsync(points: status.Runs.Failed + status.Runs.Running + StoredSweep.Page) ?? status;
        }

        (int first, int end) = invocation.Parsed.GetValue(_all) ? (0, status.Runs.Total) : RunsToRead(status);
        List<RunStatus> runs = [];
        for (int skip = first; skip < end; skip += Page)
        {
            runs.AddRange(await sweep.CallAsync(grain => grain.GetRunsAsync(skip, Page)));
        }

        if (status.State == SweepState.Completed && runs.Any(run => run.State == RunState.Waiting))
        {
            // Reading has shown damage that the quick check of a large sweep does not see.
            status = await sweep.StatusAsync();
        }

        runs = [.. runs.UnionBy(status.Active, run => (run.Point, run.Replica))];
        status = sweep.OutputsDue.Show(status);
        if (invocation.WantsJson)
        {
            invocation.Terminal.PrintJson(StatusDocument.Of(status, runs));
        }
        else
        {
            StatusTables.PrintRuns(invocation.Terminal.Tables, status, runs);
        }

        return ExitCode.Done;
    }

    /// <summary>
    /// The running runs come from the coordinator's memory; each other one costs a read, which waits behind a busy store's writes.
    /// So a large sweep shows one page, from its first point with a failed or lost run, and none while all goes well.
    /// </summary>
    private static (int First, int End) RunsToRead(SweepStatus status)
    {
        if (status.Runs.Total <= Page)
        {
            return (0, status.Runs.Total);
        }

        int? failing = status.Points.Where(point => point.Runs.Failed > 0 || (status.MissingRuns > 0 && point.Runs.Waiting > 0))
            .Min(point => (int?)point.Index);
        int first = (failing ?? 0) * status.Study.Replicas;
        return failing is null && status.State == SweepState.Running ? (0, 0) : (first, first + Page);
    }
}
