using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.Logging;
using Orleans.Storage;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>Keeps a sweep's plan and progress in memory in step with its stored record. A plan is stored before it is followed.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never used holds nothing to dispose.")]
internal sealed partial class SweepJournal(
    IGrainContext grain, RecordStore store, GrainOptions options, Telemetry telemetry, ILogger<SweepGrain> logger)
{
    private readonly SemaphoreSlim _gate = new(1);
    private SweepSlot _slot = null!;
    private string? _damage;
    private bool _loaded;
    private long _savedRevision;
    private long _savedAt;

    public string Name { get; } = grain.GrainId.Key.ToString();

    /// <summary>Where the record is stored.</summary>
    public string Key { get; private set; } = "";

    /// <summary>Null if there is no record that can be read. A new plan brings a new object.</summary>
    public SweepProgress? Progress { get; private set; }

    /// <summary>Null if there is no such sweep.</summary>
    /// <exception cref="DamagedRecordException">There is one, but its record is destroyed.</exception>
    public SweepProgress? Found => _damage is null ? Progress : throw new DamagedRecordException(
        $"The record of the sweep '{Name}' cannot be read. {_damage} "
        + "Restore it from a backup, or remove the sweep with 'thermostat delete' and run its study again.");

    /// <summary>The sweep, for a command that needs one.</summary>
    public SweepProgress Existing => Found switch
    {
        null => throw new SweepRefusedException($"There is no sweep '{Name}'. 'thermostat list' shows the sweeps of this store."),
        { Plan.Deleting: true } => throw new SweepRefusedException(HalfDeleted),
        var sweep => sweep,
    };

    public string HalfDeleted => $"The sweep '{Name}' is partly deleted. Delete it again to finish.";

    /// <summary>Whether this activation was told to run. An embedded silo runs no other sweep.</summary>
    public bool WasToldToRun { get; set; }

    public bool IsRunning => Progress?.Plan.State == SweepState.Running && (WasToldToRun || !options.Embedded);

    public bool IsDamaged => _damage is not null;

    public bool IsBusy => _gate.CurrentCount == 0;

    public TimeSpan SinceSaved => Stopwatch.GetElapsedTime(_savedAt);

    /// <summary>Why the coordinator is held up, or has stopped the sweep. The next successful write clears it.</summary>
    public string? Problem { get; set; }

    /// <summary>Reads the record unless that has been done. A damaged one is read again each time, as it may have been restored.</summary>
    public Task LoadAsync() => _loaded ? Task.CompletedTask : ExclusivelyAsync(async () =>
    {
        if (_loaded)
        {
            return;
        }

        SweepRecord? record = await ReadAsync(StorageKey.Of(Name));

        // The list shows a destroyed record whose name is lost by its key, so that key must reach it.
        if (record is null && !IsDamaged && StorageKey.IsKey(Name))
        {
            await ReadAsync(Name);
            record = IsDamaged ? null : await ReadAsync(StorageKey.Of(Name));
        }

        (Progress, _loaded) = (record is null ? null : new SweepProgress(record), !IsDamaged);
    });

    /// <summary>Runs a change while no other is under way. The methods below must be called from one.</summary>
    public async Task ExclusivelyAsync(Func<Task> change)
    {
        await _gate.WaitAsync();
        try
        {
            await change();
        }
        finally
        {
            _gate.Release();
        }
    }

    /// <summary>Stores the progress with a plan, and only then follows that plan.</summary>
    public async Task SaveAsync(SweepPlan plan)
    {
        long revision = Progress?.Revision ?? 0;
        bool isNew = !ReferenceEquals(plan, Progress?.Plan);
        if (isNew && options.Embedded)
        {
            // Twice, so that a file's earlier copy, which stands in for a damaged one, never holds an earlier plan.
            await WriteAsync(plan);
        }

        await WriteAsync(plan);
        (_savedRevision, _savedAt, Problem) = (revision, Stopwatch.GetTimestamp(), null);
        if (isNew)
        {
            _savedRevision = (Progress?.Revision ?? 0) == revision ? 0 : -1;
            Follow(plan);
        }
    }

    public Task SaveIfChangedAsync() =>
        Progress is { } sweep && sweep.Revision != _savedRevision ? SaveAsync(sweep.Plan) : Task.CompletedTask;

    /// <summary>Follows a plan without storing it.</summary>
    public void Follow(SweepPlan plan)
    {
        Progress = new SweepProgress(RecordWith(plan));
        telemetry.Sweeps[Name] = new SweepSurvey(Progress, new SiloRoster()).Runs;
        LogState(Name, plan.State);
    }

    /// <summary>Removes the record, damaged or not.</summary>
    public async Task ClearAsync()
    {
        await ChangeAsync(_slot.ClearAsync);
        (_damage, _loaded, Problem) = (null, Key == StorageKey.Of(Name), null);
        Close(keepMetrics: false);
    }

    /// <summary>Forgets the sweep, which ends any upkeep that is still under way.</summary>
    public void Close(bool keepMetrics)
    {
        Progress = null;
        if (!keepMetrics)
        {
            telemetry.Sweeps.TryRemove(Name, out _);
        }
    }

    private SweepRecord RecordWith(SweepPlan plan) => Progress?.ToRecord(plan) ?? new SweepRecord(plan, []);

    private async Task<SweepRecord?> ReadAsync(string key)
    {
        (Key, _slot) = (key, new SweepSlot(store, key, Name, hasEarlierCopies: options.Embedded));
        try
        {
            SweepRecord? record = await _slot.ReadAsync();
            _damage = null;
            return record;
        }
        catch (DamagedRecordException error)
        {
            _damage = error.Message;
            return null;
        }
    }

    private Task WriteAsync(SweepPlan plan) => ChangeAsync(() => _slot.WriteAsync(RecordWith(plan)));

    private async Task ChangeAsync(Func<Task> change)
    {
        try
        {
            await change();
        }
        catch (InconsistentStateException)
        {
            // Another activation has written, so this one starts afresh.
            grain.Deactivate(new DeactivationReason(DeactivationReasonCode.ApplicationRequested, "The sweep's record has changed."));
            throw;
        }
    }

    [LoggerMessage(LogLevel.Information, "The sweep '{Sweep}' is {State}.")]
    private partial void LogState(string sweep, SweepState state);
}
