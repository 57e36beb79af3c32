using MathNet.Numerics;
using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Ensembles;

/// <summary>How far the forces move the lowest level of two fermions, which measures them without any simulation.</summary>
/// <param name="FirstOrder">In perturbation theory, in ħω.</param>
/// <param name="Exact">By the two-body equation; infinite where that cannot be solved.</param>
/// <param name="Stretch">The larger of the two for all pairs of the system, as a share of its ground energy.</param>
internal sealed record PairShift(double FirstOrder, double Exact, double Stretch)
{
    // Up to these a force is weak: its shift in ħω, and its stretch. The paper's force has 0.011, and 0.01 for 16 fermions.
    private const double WeakShift = 0.02;
    private const double WeakStretch = 0.02;

    // The share by which first order may miss. For a short Gaussian on a line that is |V₀| r₀² ≈ 0.14.
    private const double SoftMiss = 0.05;

    // In ħω: smaller shifts are lost in the rounding of the level.
    private const double Resolution = 1e-7;

    /// <summary>Stands for a force that defeats the two-body equation, and counts as strong and hard.</summary>
    public static PairShift Unsolved { get; } = new(0, double.PositiveInfinity, double.PositiveInfinity);

    public bool IsStrong => Size > WeakShift || Stretch > WeakStretch;

    /// <summary>Whether first order fails, as it does for a hard core however small.</summary>
    public bool IsHard => Math.Abs(FirstOrder - Exact) > Math.Max(SoftMiss * Math.Abs(FirstOrder), Resolution);

    private double Size => Math.Max(Math.Abs(FirstOrder), Math.Abs(Exact));

    /// <summary>That of like or of unlike fermions, whichever is larger.</summary>
    /// <remarks>A stretched trap has no radial equation. The round one of its mean frequency stands in for it.</remarks>
    public static PairShift Of(FermionSystem system)
    {
        (int like, int unlike) = system.PairCounts;
        (int Pairs, PairShift Shift)[] kinds =
        [
            .. from kind in new (int Pairs, int[] Species)[] { (like, [2]), (unlike, [1, 1]) }
               where kind.Pairs > 0
               select (kind.Pairs, OfPair(system with { Species = kind.Species, Trap = new(system.Dimensions) })),
        ];

        // A magnetic field brings the lowest levels closer, which makes any force stronger.
        double stretch = kinds.Sum(kind => kind.Pairs * kind.Shift.Size) / new FreeGas(system).GroundEnergy / system.Trap.SlowFrequency;
        return (kinds.Select(kind => kind.Shift).MaxBy(shift => shift.Size) ?? new(0, 0, 0)) with { Stretch = stretch };
    }

    private static PairShift OfPair(FermionSystem pair)
    {
        if (pair.IsFree)
        {
            return new(0, 0, 0);
        }

        if (RelativeSpectrum.Ground(pair) is not { } ground
            || RadialMesh.Below(pair.ActiveForces, ceiling: 8, coarseness: 1) is not { } mesh)
        {
            return Unsolved;
        }

        // Without the force the distance has the density r^(D − 1) exp(−r²/2), and the level is D/2.
        int dimension = pair.Dimensions + (pair.Species.Count == 1 ? 2 : 0);
        double Weighted(double square, double potential) => potential * Math.Pow(square, (dimension - 1) / 2.0) * Math.Exp(-square / 2);
        double middle = mesh.Steps[0].Start / 2;
        double integral = (dimension == 1 ? mesh.Contact / 2 : 0) + 2 * middle * Weighted(middle * middle, mesh.Potential(middle))
            + mesh.Steps.Sum(step => step.Length / 2 * (Weighted(step.NearSquare, step.Near) + Weighted(step.FarSquare, step.Far)));
        double norm = Math.Pow(2, dimension / 2.0 - 1) * SpecialFunctions.Gamma(dimension / 2.0);
        return new(integral / norm, ground - dimension / 2.0, 0);
    }
}
