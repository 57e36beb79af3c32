using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Judging;

/// <summary>
/// How far a flawless run may end from its reference. Without that a frozen point, whose error is next to nothing, would seem far
/// off. No measured value enters. Null where no distance may be given.
/// </summary>
internal sealed record Allowances(double? Energy, double? HeatCapacity, double? Occupation)
{
    // A weak force stretches the spectrum. Diagonalising 2 to 4 fermions moves no occupation by more than 0.064 of the stretch.
    private const double OccupationPerStretch = 0.15;

    public static Allowances Of(RunSettings settings, Averages? averages, Reference reference)
    {
        if (averages is null || !HasSoundErrors(settings, averages))
        {
            return new(null, null, null);
        }

        (double energy, double heatCapacity, double occupation) = BarrierBias.Of(settings);

        // A ground state's walk does not feel the barrier. Its errors are so small that its known bias would always show instead.
        energy = settings.IsGroundState ? settings.Method.BiasSizesAt(settings, reference.Shift)?.Energy ?? 0 : energy;
        bool hasEnergy = reference.Kind is not (ReferenceKind.Unknown or ReferenceKind.NearlyIdealGas);

        // A level that no sample has reached yet shows no scatter, but one sample more could fill it.
        occupation += 1.0 / averages.Convergence.Samples;
        return new(
            hasEnergy ? energy + (reference.Truncation?.Energy ?? 0) : null,
            hasEnergy ? heatCapacity + (reference.Truncation?.HeatCapacity ?? 0) : null,
            reference.ProfileKind switch
            {
                ReferenceKind.Unknown => null,
                ReferenceKind.NearlyIdealGas => occupation + OccupationPerStretch * reference.Shift.Stretch,
                _ => occupation + (reference.Diagonalised?.Truncation.Occupations ?? 0),
            });
    }

    private static bool HasSoundErrors(RunSettings settings, Averages averages) =>
        averages.Convergence is { DegreesOfFreedom: > 0, Warning: null, WeightWarning: null } && settings.Method.HasSoundErrors(averages);
}
