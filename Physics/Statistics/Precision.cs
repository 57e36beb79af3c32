using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Statistics;

/// <summary>
/// Decides when a point is precise enough to stop. It looks only at fixed lengths, so timing never changes the result.
/// </summary>
public static class Precision
{
    private const double Growth = 1.2;

    /// <summary>Whether the point has converged and every occupation's error is below the target.</summary>
    /// <remarks>An occupation that stays constant over a converged point has no error, and meets any target.</remarks>
    public static bool Meets(Averages averages, double targetError) => Meets(averages, targetError, targetEnergyError: null);

    /// <summary>Whether the point's error bars can be trusted, and meet each target that is given.</summary>
    /// <param name="averages">The point's.</param>
    /// <param name="targetError">For every occupation. A ground state measures none, so this alone never stops it.</param>
    /// <param name="targetEnergyError">In ħω.</param>
    public static bool Meets(Averages averages, double? targetError, double? targetEnergyError) =>
        averages.Convergence is { Warning: null, WeightWarning: null, DegreesOfFreedom: > 0 }
        && (averages.Occupations.Count > 0 || targetError is null || targetEnergyError is not null)
        && (targetError is null || averages.Occupations.All(occupation => (occupation.Error ?? 0) < targetError))
        && (targetEnergyError is null || (averages.Energy.Error ?? 0) < targetEnergyError);

    /// <summary>The first length beyond <paramref name="length"/> at which the target is tested; both include the burn-in.</summary>
    public static double NextCheck(Method method, double burnIn, double length)
    {
        double averaged = method.Length.FirstCheck;
        while (double.IsFinite(averaged) && Math.Ceiling(burnIn) + averaged <= length)
        {
            averaged = Math.Ceiling(Growth * averaged);
        }

        return Math.Ceiling(burnIn) + averaged;
    }
}
