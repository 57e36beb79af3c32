using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>The place of a sweep's record, which is written every few seconds and so must stay small however many points it has.</summary>
/// <remarks>
/// A large sweep's study and plans are a record of their own, which is never changed: an edit stores a new one first, and then the sweep's
/// record names it. So a change is still one conditional write.
/// </remarks>
/// <param name="store">Holds both.</param>
/// <param name="key">That of the sweep's record.</param>
/// <param name="name">The sweep's.</param>
/// <param name="hasEarlierCopies">Whether the store keeps what it overwrites, to stand in for a damaged record.</param>
internal sealed class SweepSlot(RecordStore store, string key, string name, bool hasEarlierCopies)
{
    private const int MostPointsInPlace = 100;

    private readonly RecordStore.Slot<SweepRecord> _slot = SweepRecord.At(store, key, name);
    private (string Key, PlannedStudy Content)? _apart;

    /// <inheritdoc cref="RecordStore.Slot{T}.ReadAsync"/>
    public async Task<SweepRecord?> ReadAsync()
    {
        SweepRecord? record = await _slot.ReadAsync();
        if (record?.Packed is not { } packed)
        {
            return record;
        }

        PlannedStudy planned = await SlotOf(record.Plan.Id, packed.PlansKey).ReadAsync()
            ?? throw new DamagedRecordException($"Its study, {record.Plan.Id.PlansFolder}/{packed.PlansKey}, is gone.");
        _apart = (packed.PlansKey, planned);
        return new(record.Plan with { Study = planned.Study, Points = planned.Points }, packed.Unpack(planned.Points.Keys));
    }

    public async Task WriteAsync(SweepRecord record)
    {
        SweepPlan plan = record.Plan;
        if (plan.Points.Keys.Length > MostPointsInPlace)
        {
            var packed = PackedPoints.Of(await StoreApartAsync(plan), plan.Points.Keys.Select(record.Points.GetValueOrDefault));
            record = new(plan with { Study = new(), Points = new([], []) }, []) { Packed = packed };
        }

        await _slot.WriteAsync(record);
    }

    public Task ClearAsync() => _slot.ClearAsync();

    private async Task<string> StoreApartAsync(SweepPlan plan)
    {
        if (_apart is var (known, content) && ReferenceEquals(content.Study, plan.Study) && content.Points == plan.Points)
        {
            return known;
        }

        (string fresh, var planned) = (StorageKey.Unique(""), new PlannedStudy(plan.Study, plan.Points));
        RecordStore.Slot<PlannedStudy> slot = SlotOf(plan.Id, fresh);
        await slot.WriteAsync(planned);
        await (hasEarlierCopies ? slot.WriteAsync(planned) : Task.CompletedTask);
        _apart = (fresh, planned);
        return fresh;
    }

    private RecordStore.Slot<PlannedStudy> SlotOf(SweepId sweep, string plansKey) =>
        store.Open<PlannedStudy>(sweep.PlansFolder, plansKey, $"The sweep '{name}'");
}

/// <summary>The part of a large sweep's <see cref="SweepPlan"/> that is stored apart.</summary>
[GenerateSerializer, Immutable, Alias("PlannedStudy")]
internal sealed record PlannedStudy([property: Id(0)] Study Study, [property: Id(1)] PointPlans Points);
