using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>Who computed a published value, and how.</summary>
/// <param name="Label">Short enough for a legend.</param>
/// <param name="Credit">The full reference, and the way by which the value came here.</param>
public sealed record Citation(string Label, string Credit);

/// <summary>An energy that others have computed, in ħω.</summary>
/// <param name="Temperature">0 for a ground state.</param>
/// <param name="Energy">Of all the fermions.</param>
/// <param name="Error">As published; null where none was.</param>
/// <param name="Source">Whom to credit.</param>
public sealed record PublishedEnergy(double Temperature, double Energy, double? Error, Citation Source)
{
    // A coupling from physical units matches if it agrees to this share.
    private const double SameCoupling = 2e-5;

    private static readonly Citation PathIntegral = new(
        "path integrals (Dornheim 2019)",
        "Path-integral Monte Carlo by T. Dornheim, Phys. Rev. E 100, 023307 (2019), second hand: as quoted in the repository "
        + "XinHuang2022/Path_Integral_MD_mean_field. The quotation does not state the coupling; 0.5 agrees with first-order "
        + "perturbation theory.");

    private static readonly Citation PermutationBlocking = new(
        "path integrals (Dornheim et al. 2020)",
        "Permutation-blocking path-integral Monte Carlo by T. Dornheim et al., J. Chem. Phys. 153, 234104 (2020), second hand: "
        + "from the history of the repository buwantaiji/FermiFlow.");

    private static readonly Citation Diffusion = new(
        "ground state (Høgberget 2013)",
        "Diffusion Monte Carlo by J. Høgberget, master's thesis, Oslo (2013), second hand: as tabulated in the repository "
        + "evenmn/Master-thesis.");

    private static readonly Citation Configurations = new(
        "ground state (Rammelmüller et al.)",
        "Full configuration interaction by L. Rammelmüller et al., from the repository rammelmueller/fermifci_data_repo; "
        + "its basis leaves up to 0.004 ħω.");

    private static readonly (int Dimensions, int[] Species, IForce Force, PublishedEnergy[] Values)[] Table =
    [
        Polarised(PathIntegral, 2, 3, (1, 8.719, 0.003)),
        Polarised(PermutationBlocking, 2, 6,
            (3, 18.7145, 0.0014), (2.5, 18.9959, 0.0012), (2, 19.4758, 0.0009), (1.7, 19.9578, 0.0007), (1.5, 20.4321, 0.0007),
            (1, 22.8427, 0.0006)),
        Polarised(PathIntegral, 2, 6, (0.8, 24.98, 0.03), (0.6, 28.86, 0.01), (0.5, 32.16, 0.01), (0.3, 46.45, 0.01)),
        Polarised(PathIntegral, 2, 10, (1, 49, 3), (0.3, 84.92, 0.04)),
        Polarised(PathIntegral, 2, 20, (0.3, 203, 1)),
        Polarised(PathIntegral, 3, 6,
            (2, 22.1, 0.5), (1.5, 22.63, 0.07), (1, 26.692, 0.009), (0.8, 30.114, 0.009), (0.6, 36.341, 0.009), (0.5, 41.66, 0.01),
            (0.3, 64.09, 0.02)),
        (2, [3, 3], new CoulombForce(1), [new(0, 20.15932, null, Diffusion)]),
        (2, [6, 6], new CoulombForce(1), [new(0, 65.7001, null, Diffusion)]),
        (2, [10, 10], new CoulombForce(1), [new(0, 155.8822, null, Diffusion)]),
        (3, [4, 4], new CoulombForce(1), [new(0, 32.668, null, Diffusion)]),
        (2, [3, 3], new CoulombForce(1.8898), [new(0, 27.1435, null, Diffusion)]),
        (2, [6, 6], new CoulombForce(1.8898), [new(0, 91.5563, null, Diffusion)]),
        (3, [4, 4], new CoulombForce(1.8898), [new(0, 43.545, null, Diffusion)]),
        (1, [2, 1], new ContactForce(1.14), [new(0, 3.05207, null, Configurations)]),
        (1, [3, 3], new ContactForce(-0.4), [new(0, 8.15099, null, Configurations)]),
    ];

    /// <summary>From cold to hot; empty for most systems.</summary>
    internal static IReadOnlyList<PublishedEnergy> Of(FermionSystem system) =>
    [
        .. from row in Table
           where new Trap(row.Dimensions) == system.Trap && system.Species.OrderDescending().SequenceEqual(row.Species)
               && system.ActiveForces is [var force] && AreAlike(force, row.Force)
           from value in row.Values
           select value,
    ];

    private static bool AreAlike(IForce force, IForce published) => (force, published) switch
    {
        (CoulombForce ours, CoulombForce theirs) => Math.Abs(ours.Strength / theirs.Strength - 1) < SameCoupling,
        (ContactForce ours, ContactForce theirs) => Math.Abs(ours.Strength / theirs.Strength - 1) < SameCoupling,
        _ => false,
    };

    /// <summary>Electrons of one spin with λ = 0.5, listed as the source has them: by β = 1/T.</summary>
    private static (int, int[], IForce, PublishedEnergy[]) Polarised(
        Citation source, int dimensions, int electrons, params (double Beta, double Energy, double Error)[] values) =>
        (dimensions, [electrons], new CoulombForce(0.5),
            [.. values.Select(value => new PublishedEnergy(1 / value.Beta, value.Energy, value.Error, source))]);
}
