namespace OrleansThermostat.Physics.Dynamics;

/// <summary>Distinguishable packets in an oscillator of their own, whose energy reads the temperature.</summary>
public sealed record Thermometer
{
    /// <summary>The number of packets, M.</summary>
    public int Packets { get; init; } = 2;

    /// <summary>The oscillator's frequency in ω. Above 1 keeps the thermometer's heat capacity small.</summary>
    public double OmegaRatio { get; init; } = Math.PI;

    /// <summary>A packet's mass in fermion masses. Below 1 lets the packets sweep through the fermions.</summary>
    public double MassRatio { get; init; } = 1 / (Math.PI * Math.PI);

    /// <summary>W₀, the strength of the coupling to the fermions, in ħω × oscillator length³ (0.5 fm³ in the paper's trap).</summary>
    public double Coupling { get; init; } = 0.04236859;

    /// <summary>κ in dβ = κ (T_th − T)/T_th; null takes <see cref="DefaultGain"/>.</summary>
    public double? Gain { get; init; }

    /// <summary>The recommended κ at a temperature in ħω.</summary>
    public static double DefaultGain(double temperature) => 0.0025 / temperature;

    /// <summary>The temperature at which the thermometer has this excitation energy, both in ħω.</summary>
    public double Reading(double excitation) => OmegaRatio / Math.Log(1 + Packets * OmegaRatio / Math.Max(excitation, 1e-14));
}
