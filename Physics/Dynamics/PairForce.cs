namespace OrleansThermostat.Physics.Dynamics;

/// <summary>The potential V₀ exp(−x²/r₀²) between two fermions a distance x apart.</summary>
/// <param name="Strength">V₀ in ħω; negative attracts, 0 gives the ideal gas.</param>
/// <param name="Range">r₀ in oscillator lengths.</param>
public sealed record PairForce(double Strength, double Range)
{
    /// <summary>The paper's short, hard repulsion. It stirs the fermions but hardly shifts their levels.</summary>
    public static PairForce Paper { get; } = new(3e4, 0.01);

    /// <summary>No force: the ideal gas.</summary>
    public static PairForce None { get; } = Paper with { Strength = 0 };
}
