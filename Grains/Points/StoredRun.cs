using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Sweeps;

namespace OrleansThermostat.Grains.Points;

/// <summary>A run, and the least that the ledger says is stored of it. Noted before the reading, so no write overtakes it.</summary>
internal readonly record struct ExpectedRun(PointPlan Plan, RunId Id, ReplicaMark Mark);

/// <summary>A run as the store has it. The state in its result is left to the coordinator, which knows the goal.</summary>
[GenerateSerializer, Immutable, Alias("StoredRun")]
internal sealed record StoredRun([property: Id(0)] RunId Id, [property: Id(1)] ReplicaMark Mark, [property: Id(2)] RunResult Result)
{
    /// <summary>Why this version cannot read the checkpoint. The run then looks as if it had not started.</summary>
    [Id(3)] public string? NewerFormat { get; init; }

    public bool IsWhole => !Result.IsMissing && NewerFormat is null;

    /// <summary>A run that a reduction cannot use. Its mark stays, since the ledger must say no more than the store does.</summary>
    public StoredRun LeftOut(string failure) => this with
    {
        Result = Result with { Status = Result.Status with { Failure = Result.Status.Failure ?? failure, MeanEnergy = null } },
    };
}
