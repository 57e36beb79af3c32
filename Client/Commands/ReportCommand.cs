using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Commands;

internal sealed class ReportCommand : SweepCommand
{
    public ReportCommand()
        : base("report", "Write a sweep's outputs again from what is stored, also before it has finished.",
            "report paper",
            "report paper --out figures") => Add(Publication.Out);

    public override async Task<int> ExecuteAsync(Invocation invocation)
    {
        Publication.CheckFolder(Publication.FolderOf(Sweep, invocation));
        await using StoredSweep sweep = await StoredSweep.OpenAsync(Sweep, StoreAccess.Look, invocation);
        await Publication.PublishAsync(sweep, await sweep.ReduceAsync(await sweep.StatusAsync()), invocation);
        return ExitCode.Done;
    }
}
