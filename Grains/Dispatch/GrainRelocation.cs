using Orleans.Runtime.Placement;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Dispatch;

/// <summary>Moves a grain off a silo that cannot use the store, or is too old for what is in it, to one that can.</summary>
internal sealed class GrainRelocation(IGrainContext grain, StoreProbe probe, SiloDirectory silos, GrainOptions options)
{
    public bool IsUnderWay { get; private set; }

    /// <summary>Runs a call. If the grain moves for its failure, the caller is told to repeat it.</summary>
    /// <exception cref="Interfaces.Sweeps.SweepRefusedException">A record has a format that no silo was found to read.</exception>
    public async Task GuardAsync(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (NewerFormatException error)
        {
            throw await TryEscapeAsync(error)
                ? new StoreFailedException(error.Message)
                : new Interfaces.Sweeps.SweepRefusedException(error.Message);
        }
        catch (StoreFailedException error)
        {
            await TryEscapeAsync(error);
            throw;
        }
    }

    /// <summary>Starts the move if another silo would not meet this error.</summary>
    public async Task<bool> TryEscapeAsync(Exception error)
    {
        if (IsUnderWay || options.Embedded || !silos.Others.Any())
        {
            return IsUnderWay;
        }

        SiloAddress? refuge = error switch
        {
            NewerFormatException => await silos.FindHealthyAsync(other => other.Format > RecordStore.Format),
            StoreFailedException and not DamagedRecordException when !await probe.CanWriteAsync() =>
                await silos.FindHealthyAsync(other => other.Format >= RecordStore.Format),
            _ => null,
        };
        if (refuge is not null && !IsUnderWay)
        {
            IsUnderWay = true;
            grain.Migrate(new() { [IPlacementDirector.PlacementHintKey] = refuge });
        }

        return IsUnderWay;
    }
}
