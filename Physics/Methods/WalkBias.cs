using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Methods;

/// <summary>What a walk misses by keeping its guide's phase. No diagnostic shows that, so it goes by the parameters alone.</summary>
/// <remarks>
/// The numbers are envelopes of comparisons with exact values: see docs/accuracy.md. A magnetic field puts the correlations into the
/// phase, as vortices between the fermions, so the bias grows steeply once a pair has taken up enough angular momentum.
/// </remarks>
internal static class WalkBias
{
    // Each is a share of (N − 1) times the shift of a pair's lowest level.
    private const double OfEnergy = 0.008;
    private const double OfAngularMomentum = 0.25;
    private const double OfMagnetisation = 0.06;

    // These multiply the energy's.
    private const double WithAttraction = 2;
    private const double InStrongField = 6;
    private const double StretchedInAField = 2;

    // These are the largest aspects that were checked.
    private const double CheckedInAPlane = 3;
    private const double CheckedInSpace = 30;

    // In ħω of the bare trap. Above it, heat smears the crossings of levels on which L_z and M hang.
    private const double Cold = 0.12;

    /// <summary>Null without a force, and for one that defeats the two-body equation.</summary>
    public static BiasSizes? SizesAt(RunSettings settings, PairShift shift)
    {
        FermionSystem system = settings.System;
        if (system.IsFree || !double.IsFinite(shift.Exact))
        {
            return null;
        }

        double strength = (system.Fermions - 1) * Math.Abs(shift.Exact);
        double ofField = IsInStrongField(system) ? InStrongField
            : system.Trap is { IsRound: false, HasField: true } ? StretchedInAField
            : 1;
        double energy = OfEnergy * strength * (shift.Exact < 0 ? WithAttraction : 1) * ofField;
        if (!system.Trap.HasField)
        {
            return new(energy);
        }

        double cyclotron = system.Trap.Cyclotron;
        double coldness = Math.Min(1, Cold / (settings.Temperature * system.Trap.StiffeningByField));
        double inBareTrap = strength * system.Trap.StiffeningByField * coldness;
        return new(energy, OfAngularMomentum * inBareTrap * cyclotron, OfMagnetisation * inBareTrap * Math.Min(1, 2 * cyclotron));
    }

    /// <summary>Null unless the field is strong.</summary>
    public static Warning? StrongField(FermionSystem system) => IsInStrongField(system)
        ? new(WarningKind.StrongField,
            Invariant($"The cyclotron frequency is {system.Trap.Cyclotron:G3} ω, and above {Onset(system):G2} ω")
            + (system.Trap.IsRound ? "" : ", with the mean of both axes for ω,") + " the walk recovers too "
            + "little of these fermions' correlations. The energy and the free energy are too high, by about 0.1 ħω for two to four "
            + "electrons and 0.2 ħω for six, and the error bars do not include that.")
        : null;

    /// <summary>Null for a trap as round as those in which the walk has been held against exact values, and without a force.</summary>
    public static Warning? UncheckedAspect(FermionSystem system)
    {
        double checkedAspect = system.Dimensions == 2 ? CheckedInAPlane : CheckedInSpace;
        return !system.IsFree && system.Trap.Aspect > checkedAspect * (1 + 1e-9)
            ? new(WarningKind.Unchecked,
                Invariant($"The trap's frequencies differ by a factor of {system.Trap.Aspect:G4}. In {system.Dimensions} dimensions the ")
                + Invariant($"walk has been held against exact values only up to {checkedAspect}, so its bias may exceed the stated one."))
            : null;
    }

    private static bool IsInStrongField(FermionSystem system) => !system.IsFree && system.Trap.Cyclotron > Onset(system);

    /// <summary>ω_c/ω where a pair takes up its second quantum of L_z, or its third with equal spins. It falls as λ^(−2/3).</summary>
    private static double Onset(FermionSystem system)
    {
        double atUnitCoupling = (system.Species.Count, system.Fermions) switch
        {
            (1, 2) => 4.5,
            (1, _) => 3.3,
            (_, 2) => 2.4,
            _ => 1.5,
        };
        double coulomb = Math.Max(1, system.Bare.Forces.Sum(force => force.Tail));
        return atUnitCoupling / Math.Cbrt(coulomb * coulomb);
    }
}
