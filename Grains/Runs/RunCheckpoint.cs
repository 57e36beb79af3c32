using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Grains.Runs;

/// <summary>All that is stored of a run.</summary>
[GenerateSerializer, Immutable, Alias("RunCheckpoint")]
internal sealed record RunCheckpoint
{
    /// <summary>What the simulation saved; null if the run has not got that far.</summary>
    [Id(0)] public byte[]? Simulation { get; init; }

    [Id(1)] public double Length { get; init; }

    [Id(2)] public double? MeanEnergy { get; init; }

    [Id(3)] public long Derivatives { get; init; }

    [Id(4)] public double ComputeSeconds { get; init; }

    [Id(5)] public string? Silo { get; init; }

    [Id(6)] public string[] Machines { get; init; } = [];

    /// <summary>Set beside the last good state, which a failure leaves as it was.</summary>
    [Id(7)] public RunFailure? Failure { get; init; }

    public static RecordStore.Slot<RunCheckpoint> In(RecordStore store, SweepId sweep, RunId run) =>
        store.Open<RunCheckpoint>(sweep.Folder, run.ToString(), $"Run {run} of the sweep '{sweep.Name}'");

    public bool HasFailed(int attempt) => Failure?.Attempt >= attempt;

    /// <summary>Null if the run has saved nothing.</summary>
    /// <exception cref="InvalidDataException">The bytes are no checkpoint of a run with these settings.</exception>
    /// <exception cref="NewerFormatException">A newer version saved them.</exception>
    public Simulation? Restore(RunSettings settings) => Read(bytes => Physics.Runs.Simulation.Restore(settings, bytes));

    /// <summary>What the run has measured, without building its sampler; null if it has saved nothing.</summary>
    /// <inheritdoc cref="Restore" path="/exception"/>
    /// <exception cref="RunFailedException">Its sums are not finite.</exception>
    public RunRecord? Record(RunSettings settings) => Read(bytes =>
    {
        RunSums sums = Checkpoint.Read(settings, bytes).Sums;
        sums.RequireFinite();
        return sums.ToRecord();
    });

    private T? Read<T>(Func<byte[], T> read)
        where T : class
    {
        try
        {
            return Simulation is null ? null : read(Simulation);
        }
        catch (NotSupportedException error)
        {
            throw new NewerFormatException(error.Message);
        }
    }
}

/// <summary>Why a run could not go on, in which attempt, and at what length.</summary>
[GenerateSerializer, Immutable, Alias("RunFailure")]
internal sealed record RunFailure([property: Id(0)] string Message, [property: Id(1)] int Attempt, [property: Id(2)] double Length)
{
    public static string Describe(Exception error) => error switch
    {
        RunFailedException { Problem: { } problem } => StudyKeys.Spell(problem),
        RunFailedException or ArgumentException => error.Message,
        InvalidDataException => $"The run's checkpoint is damaged. Resume with --retry-failed to compute the run afresh. ({error.Message})",
        OutOfMemoryException => $"{ErrorText.OutOfMemory} Then resume with --retry-failed, which goes on from the run's checkpoint.",
        _ => $"The run stopped on {ErrorText.Unexpected(error)}",
    };
}
