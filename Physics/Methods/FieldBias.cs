using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Systems;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Methods;

/// <summary>The warning of a walk in a strong magnetic field. No diagnostic shows that bias, so it goes by the parameters alone.</summary>
/// <remarks>A field puts the correlations into the phase, as vortices between the fermions, and a walk keeps the guide's phase.</remarks>
internal static class FieldBias
{
    // The ω_c/ω up to which two electrons at λ = 1 stay within about 0.025 ħω: see docs/validation.md. The bias starts where a pair
    // takes up its second quantum of L_z, or its third with equal spins, and that field falls as λ^(−2/3).
    private const double StrongestForSeveralSpecies = 2.4, StrongestForOne = 4.5;

    public static Warning? Of(FermionSystem system)
    {
        double cyclotron = system.Trap.Cyclotron;
        double coulomb = Math.Max(1, system.Bare.Forces.Sum(force => force.Tail));
        double strongest = (system.Species.Count > 1 ? StrongestForSeveralSpecies : StrongestForOne) / Math.Cbrt(coulomb * coulomb);
        return !system.IsFree && cyclotron > strongest
            ? new(WarningKind.StrongField,
                Invariant($"The cyclotron frequency is {cyclotron:G3} ω, and above {strongest:G2} ω the walk recovers too little of these ")
                + "fermions' correlations. The energy and the free energy are too high, by about 0.1 ħω for two or three "
                + "electrons, and the error bars do not include that.")
            : null;
    }
}
