using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Runs;

/// <summary>The most that the barrier between the packets shifts a canonical method's averages.</summary>
/// <param name="Energy">In ħω.</param>
/// <param name="HeatCapacity">In k_B.</param>
/// <param name="Occupation">Of any one state.</param>
public sealed record BarrierBias(double Energy, double HeatCapacity, double Occupation)
{
    private const double MeasuredBarrier = 1e-6;

    /// <summary>An envelope of what free gases show near their ground states, where the exact answer is known.</summary>
    public static BarrierBias Of(RunSettings settings)
    {
        Trap trap = settings.System.Trap;
        int dimensions = trap.Dimensions;
        double ratio = settings.WithDefaults().Numerics!.Barrier / MeasuredBarrier;

        // Filled shells need packets that nearly coincide, so with more axes the bias is larger and falls more slowly with the barrier.
        (double size, double growth, double fall) =
            dimensions switch { 1 => (4e-5, 1.5, 1.0 / 3), 2 => (1e-4, 2, 0.28), _ => (3e-4, 2, 0.2) };
        double scale = Math.Pow(ratio, ratio > 1 ? 0.5 : fall), least = Math.Cbrt(ratio);
        double OfSpecies(int count) => size * Math.Pow(count, growth) * scale;
        double energy = settings.System.Species.Sum(OfSpecies);
        if (dimensions == 1)
        {
            return new(Math.Max(energy, 1e-3 * least), 0.01 * least, 3e-4 * Math.Max(least, 0.1));
        }

        // There the packets also go on creeping against the barrier, which counts as a variance of the energy.
        double occupation = settings.System.Species.Max(count =>
            OfSpecies(count) / trap.ShellSize(Math.Max(0, trap.FermiShell(count) - 1)));
        return new(energy, energy * (1 + 1 / settings.Temperature), occupation);
    }
}
