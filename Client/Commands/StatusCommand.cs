using System.CommandLine;
using OrleansThermostat.Client.Progress;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Commands;

internal sealed class StatusCommand : SweepCommand
{
    // Each listed run costs the store a read, so that a large sweep answers quickly only with a part of them.
    private const int Page = 100;

    private readonly Option<bool> _all =
        new("--all") { Description = $"List every run, not only the running ones and {Page} others" };

    public StatusCommand()
        : base("status", "Show a sweep's runs with their progress, silo and mean energy so far.",
            "status paper",
            "status paper --all --json") =>
        Add(_all);

    public override async Task<int> ExecuteAsync(Invocation invocation)
    {
        await using StoredSweep sweep = await StoredSweep.OpenAsync(Sweep, StoreAccess.Look, invocation);
        SweepStatus status = await sweep.StatusAsync();
        bool all = invocation.Parsed.GetValue(_all) || status.Runs.Total <= Page;

        // The one page starts at the first point with a failure, which is what the user has come to see.
        int first = all ? 0 : Math.Max(0, Array.FindIndex(status.Points, point => point.Runs.Failed > 0)) * status.Study.Replicas;
        List<RunStatus> runs = [];
        for (int skip = first; skip < (all ? status.Runs.Total : first + Page); skip += Page)
        {
            runs.AddRange(await sweep.CallAsync(grain => grain.GetRunsAsync(skip, Page)));
        }

        runs = [.. runs.UnionBy(status.Active, run => (run.Point, run.Replica))];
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
}
