using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>Brings a cluster's coordinator back when no silo that knew of its sweep is left. An embedded sweep has none.</summary>
internal sealed class SweepReminder(IGrainContext grain, SweepJournal journal, GrainOptions options)
{
    private IGrainBase Coordinator => (IGrainBase)grain.GrainInstance!;

    /// <summary>Azure's tables blur some characters of a grain's key, so the reminder's name tells sweeps apart as well.</summary>
    public Task SetAsync() => options.Embedded
        ? Task.CompletedTask
        : Coordinator.RegisterOrUpdateReminder(StorageKey.Of(journal.Name), SweepGrain.ReminderPeriod, SweepGrain.ReminderPeriod);

    public async Task RemoveAsync(string name)
    {
        if (await Coordinator.GetReminder(name) is { } reminder)
        {
            await Coordinator.UnregisterReminder(reminder);
        }
    }
}
