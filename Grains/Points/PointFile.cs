using System.Security.Cryptography;
using System.Text;
using Orleans.Storage;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Grains.Points;

/// <summary>A point's one record, for the time of one order. It holds the point's plan, and its final result as a cache.</summary>
/// <remarks>
/// The result counts only with what it was made of: this very build, the attempt, the ledger, and each checkpoint as the store lists it.
/// So it is no stored format, and it hides no checkpoint that has been lost or changed. All of the record can be made again.
/// </remarks>
internal sealed class PointFile
{
    private static readonly string Build =
        string.Join(' ', new[] { typeof(PointFile), typeof(Study), typeof(RunRecord) }.Select(type => type.Module.ModuleVersionId));

    private readonly RecordStore _store;
    private readonly PointOrder _order;
    private readonly RecordStore.Slot<Content> _slot;
    private Content _content = new(Run: null);
    private byte[]? _madeOf;

    private PointFile(RecordStore store, PointOrder order)
    {
        (_store, _order) = (store, order);
        _slot = store.Open<Content>(order.Sweep.PointsFolder, order.Plan.Key, $"A point of the sweep '{order.Sweep.Name}'");
    }

    /// <summary>It lacks its runs' settings until the first of them has asked.</summary>
    public PointPlan Plan => _order.Plan with { Run = _order.Plan.Run ?? _content.Run };

    public ExpectedRun[] Runs => field ??= _order.ExpectedRuns(Plan);

    public static async Task<PointFile> OpenAsync(RecordStore store, PointOrder order)
    {
        var file = new PointFile(store, order);
        try
        {
            file._content = await file._slot.ReadAsync() ?? file._content;
        }
        catch (DamagedRecordException)
        {
            // The sweep's defaults give the same plan again.
        }

        return file;
    }

    /// <param name="run">Null for settings that cannot run.</param>
    public Task StorePlanAsync(string? run) => run is null ? Task.CompletedTask : _slot.WriteAsync(_content = new(run));

    /// <summary>Lists the checkpoints. That must come before any reading, so that a change in between makes the result stale.</summary>
    public async Task<bool> HasCurrentResultAsync()
    {
        string[] keys = Array.ConvertAll(Runs, run => run.Id.ToString());
        string?[] stamps = await _store.StampsAsync(_order.Sweep.Folder, prefix: $"{_order.Plan.Key}-", keys);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Add(FormattableString line) => hash.AppendData(Encoding.UTF8.GetBytes($"{FormattableString.Invariant(line)}\n"));

        Add($"{Build} {_order.Attempt} {Plan.Run}");
        foreach ((ExpectedRun run, string? stamp) in Runs.Zip(stamps))
        {
            Add($"{run.Mark.Length:R} {run.Mark.FailedAttempt} {stamp}");
        }

        // An earlier copy may stand in for a checkpoint that is not listed, and nothing would show the loss of that copy.
        bool isListed = Runs.Zip(stamps).All(run => run.Second is not null || run.First.Mark == default);
        _madeOf = isListed ? hash.GetHashAndReset() : null;
        return _madeOf is not null && _content.MadeOf is { } stored && stored.AsSpan().SequenceEqual(_madeOf);
    }

    /// <summary>The one that was found to be current.</summary>
    public PointReduction Result() => ReductionBytes.Read(_content.Result!, Plan);

    /// <summary>A store that does not take it costs only the time to reduce the point again.</summary>
    public async Task TryStoreResultAsync(PointReduction result)
    {
        try
        {
            if (_madeOf is not null)
            {
                await _slot.WriteAsync(_content with { MadeOf = _madeOf, Result = ReductionBytes.Of(result) });
            }
        }
        catch (Exception error) when (error is StoreFailedException or InconsistentStateException)
        {
        }
    }

    /// <param name="Run">As <see cref="PointPlan.Run"/>; null where the sweep's record holds it.</param>
    /// <param name="MadeOf">The hash of all that the result follows from.</param>
    /// <param name="Result">In <see cref="ReductionBytes"/>.</param>
    [GenerateSerializer, Immutable, Alias("PointFile")]
    internal sealed record Content(
        [property: Id(0)] string? Run, [property: Id(1)] byte[]? MadeOf = null, [property: Id(2)] byte[]? Result = null);
}
