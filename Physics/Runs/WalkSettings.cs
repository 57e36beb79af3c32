using OrleansThermostat.Physics.Plans;

namespace OrleansThermostat.Physics.Runs;

/// <summary>The random walk of the method <c>correlated</c>. What is null follows from the system and the temperature alone.</summary>
public sealed record WalkSettings
{
    /// <summary>Null is the soft guide for a new run. A run that began with the plain one goes on with it.</summary>
    public WalkGuide? Guide { get; init; }

    /// <summary>The longest step in imaginary time, in 1/ω. The energy's bias falls with it.</summary>
    public double? Step { get; init; }

    /// <summary>The pairs of walkers, rounded up to a multiple of 8.</summary>
    public int? Pairs { get; init; }

    /// <summary>The samples from one walk to the next.</summary>
    public int? Every { get; init; }
}
