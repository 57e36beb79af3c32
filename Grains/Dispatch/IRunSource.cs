using OrleansThermostat.Grains.Runs;

namespace OrleansThermostat.Grains.Dispatch;

/// <summary>The coordinator as silos see it, keyed by the sweep's name.</summary>
[Alias("IRunSource")]
internal interface IRunSource : IGrainWithStringKey
{
    /// <summary>Takes note of all that a silo holds of the sweep, and gives it more if it has room.</summary>
    [Alias("Exchange")]
    Task<Assignment> ExchangeAsync(SiloReport report);
}

[GenerateSerializer, Immutable, Alias("SiloReport")]
internal sealed record SiloReport
{
    [Id(0)] public required SweepId Sweep { get; init; }

    [Id(1)] public required SiloAddress Silo { get; init; }

    [Id(2)] public required string SiloName { get; init; }

    /// <summary>Rises with each report of the silo, so that one that was overtaken can be ignored.</summary>
    [Id(3)] public required long Sequence { get; init; }

    [Id(4)] public required int Threads { get; init; }

    [Id(5)] public required RunDemand Demand { get; init; }

    /// <summary>The runs that the silo holds, and those it has released since its last report that was answered.</summary>
    [Id(6)] public required RunReport[] Runs { get; init; }

    /// <summary>Why the silo takes no more runs of the sweep, with the remedy; null while it is healthy.</summary>
    [Id(7)] public string? Problem { get; init; }

    /// <summary>Whether that problem is a checkpoint of a newer format, which waiting does not cure.</summary>
    [Id(8)] public bool IsOutdated { get; init; }

    /// <summary>The newest stored format that the silo knows; 0 from one that does not say.</summary>
    [Id(9)] public int Format { get; init; }

    /// <summary>A silo that cannot read a plan would compute with defaults of its own, so it counts as one that takes no runs.</summary>
    public SiloReport ForPlansOfFormat(int format) => Format >= format ? this : this with
    {
        Threads = 0,
        Demand = default,
        IsOutdated = true,
        Problem = $"The sweep is planned in format {format}, which this silo's version does not read. Update OrleansThermostat there.",
    };
}

/// <summary>The coordinator's answer to a silo, which is to report again after <paramref name="Period"/> at the latest.</summary>
[GenerateSerializer, Immutable, Alias("Assignment")]
internal sealed record Assignment(
    [property: Id(0)] Directive Directive, [property: Id(1)] RunOrder[] Orders, [property: Id(2)] TimeSpan Period)
{
    public static TimeSpan ShortestPeriod { get; } = TimeSpan.FromMilliseconds(500);
}

internal enum Directive
{
    Continue = 0,

    /// <summary>Release a run that waits for a thread: another silo has one for it.</summary>
    GiveOneBack = 1,

    /// <summary>Checkpoint and release every run.</summary>
    Stop = 2,

    /// <summary>As <see cref="Stop"/>, but the checkpoints no longer matter.</summary>
    Discard = 3,
}
