namespace OrleansThermostat.Physics.Runs;

/// <summary>The most that the barrier between the packets shifts a canonical method's averages.</summary>
/// <param name="Energy">In ħω.</param>
/// <param name="HeatCapacity">In k_B.</param>
/// <param name="Occupation">Of any one state.</param>
public sealed record BarrierBias(double Energy, double HeatCapacity, double Occupation)
{
    /// <summary>From free gases in their ground states, where the exact answer is known. It grows as the barrier's cube root.</summary>
    public static BarrierBias Of(RunSettings settings)
    {
        double scale = Math.Cbrt(settings.WithDefaults().Numerics!.Barrier / 1e-6);
        return new(1e-3 * scale, 0.01 * scale, 3e-4 * scale);
    }
}
