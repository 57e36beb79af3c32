using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Forces;

/// <summary>The potential g δ(x), in one dimension. Fermions of one species never meet, so it acts between species only.</summary>
/// <param name="Strength">g in ħω × oscillator length; negative attracts.</param>
public sealed record ContactForce(double Strength) : IForce
{
    /// <summary>0: the force acts only where two fermions meet.</summary>
    public double Potential(double distance) => 0;

    double IForce.LongestWalkStep => double.PositiveInfinity;

    bool IForce.ActsIn(FermionSystem system) => Strength != 0 && system.Species.Count > 1;

    string? IForce.ProblemIn(FermionSystem system) =>
        !double.IsFinite(Strength) ? "The contact force needs a finite strength."
        : Strength != 0 && system.Dimensions != 1
            ? "A contact force is defined in one dimension only. Set system.dimensions to 1, or use interaction.gaussians."
        : null;
}
