namespace OrleansThermostat.Physics.Runs;

/// <summary>The random walk of the method <c>correlated</c>. What is null follows from the system and the temperature alone.</summary>
public sealed record WalkSettings
{
    /// <summary>The longest step in imaginary time, in 1/ω. The energy's bias falls with it; 0.025 suits most systems.</summary>
    public double? Step { get; init; }

    /// <summary>The pairs of walkers, rounded up to a multiple of 8; about N/T, and at least 16.</summary>
    public int? Pairs { get; init; }

    /// <summary>The samples from one walk to the next; 20 T² for one species and 4 T² for several, from 1 to 100.</summary>
    public int? Every { get; init; }
}
