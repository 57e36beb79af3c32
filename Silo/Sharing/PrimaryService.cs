using Microsoft.Extensions.Logging;
using Orleans.Services;
using Orleans.Storage;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Silo.Connections;

namespace OrleansThermostat.Silo.Sharing;

/// <summary>The primary as joiners see it.</summary>
[Alias("IPrimaryService")]
internal interface IPrimaryService : IGrainService
{
    /// <summary>Answers within a few seconds, and at once when the joiners are to checkpoint and leave.</summary>
    [Alias("IsEnding")]
    Task<bool> IsEndingAsync();

    /// <summary>Says that the joiner has written its last checkpoint.</summary>
    [Alias("Leave")]
    Task LeaveAsync(SiloAddress joiner);

    [Alias("Read")]
    Task<(Envelope? Record, string? ETag)> ReadAsync(string folder, GrainId id);

    /// <summary>Returns the new ETag.</summary>
    [Alias("Write")]
    Task<string?> WriteAsync(string folder, GrainId id, string? eTag, Envelope record);

    [Alias("Clear")]
    Task ClearAsync(string folder, GrainId id, string? eTag);
}

internal sealed class PrimaryService(GrainId id, Orleans.Runtime.Silo silo, ILoggerFactory loggers, Primary primary, IGrainStorage storage)
    : GrainService(id, silo, loggers), IPrimaryService
{
    private static readonly TimeSpan AnswerPeriod = TimeSpan.FromSeconds(2);

    public Task<bool> IsEndingAsync() => primary.Ending.EndsWithinAsync(AnswerPeriod, CancellationToken.None);

    public Task LeaveAsync(SiloAddress joiner)
    {
        primary.NoteFarewell(joiner);
        return Task.CompletedTask;
    }

    public async Task<(Envelope? Record, string? ETag)> ReadAsync(string folder, GrainId id)
    {
        var state = new GrainState<Envelope>();
        await storage.ReadStateAsync(folder, id, state);
        return (state.RecordExists ? state.State : null, state.ETag);
    }

    public async Task<string?> WriteAsync(string folder, GrainId id, string? eTag, Envelope record)
    {
        var state = new GrainState<Envelope> { State = record, ETag = eTag };
        await storage.WriteStateAsync(folder, id, state);
        return state.ETag;
    }

    public Task ClearAsync(string folder, GrainId id, string? eTag) =>
        storage.ClearStateAsync(folder, id, new GrainState<Envelope> { ETag = eTag });
}
