using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>Deletes a sweep, whatever is left of it. The record goes last, so that an interrupted deletion can be finished.</summary>
internal sealed class SweepEraser(
    SweepJournal journal, RunDispatcher dispatcher, PointCalls points, SweepReminder reminder, RunFolders folders, RecordStore store,
    GrainOptions options, IGrainFactory grains)
{
    public Task FinishInterruptedAsync() => journal.Progress is { Plan.Deleting: true } ? EraseAsync() : Task.CompletedTask;

    public async Task EraseAsync()
    {
        if (journal.Progress is { } sweep)
        {
            await MarkAsync(sweep.Plan with { State = SweepState.Cancelled, Deleting = true });
            await dispatcher.RecallAsync();
            await points.QuietAsync();
        }

        IEnumerable<SweepId> own = journal.Progress is { Plan.Id: var id } ? [id] : [];
        SweepId[] traces = [.. own.UnionBy(await folders.FindAsync(journal.Key), trace => trace.Folder)];
        foreach (SweepId trace in traces)
        {
            await store.EraseAsync(trace.Folder);
            await store.EraseAsync(trace.PointsFolder);
        }

        if (journal.Progress is not null || journal.IsDamaged)
        {
            await journal.ClearAsync();
        }

        // The record cannot be read without its plans, so they outlive it. The list names the sweep until they are gone too.
        foreach (SweepId trace in traces)
        {
            await store.EraseAsync(trace.PlansFolder);
        }

        dispatcher.ForgetSilos();
        await grains.GetGrain<ICatalogueEditor>(0).SetListedAsync(journal.Name, false);
    }

    private async Task MarkAsync(SweepPlan deleting)
    {
        try
        {
            await reminder.SetAsync();
            await journal.SaveAsync(deleting);
        }
        catch (StoreFailedException) when (options.Embedded)
        {
            // Deleting is the remedy for a full disk, so it must work on one.
            journal.Follow(deleting);
        }
    }
}
