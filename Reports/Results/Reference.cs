using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Reports.Results;

/// <summary>What a point is held against. The names, in snake case, stand in the outputs.</summary>
internal enum ReferenceKind
{
    /// <summary>The force is strong and diagonalisation does not apply: the ideal gas is shown for orientation only.</summary>
    Unknown,

    /// <summary>There is no force, so the closed forms are the truth.</summary>
    IdealGas,

    /// <summary>The ideal gas stands in for a gas with a weak force.</summary>
    NearlyIdealGas,

    Diagonalisation,
}

/// <summary>The canonical ensemble of one system at one temperature, as far as it is known. In oscillator units.</summary>
/// <param name="Fermions">N.</param>
/// <param name="Force">The force between them.</param>
/// <param name="Temperature">T in ħω.</param>
/// <param name="Exact">Null where diagonalisation does not apply.</param>
/// <param name="WhyNotExact">A sentence, where <paramref name="Exact"/> is null.</param>
internal sealed record Reference(int Fermions, PairForce Force, double Temperature, ExactEnsemble? Exact, string? WhyNotExact)
{
    // The pair energy, in ħω, up to which a force counts as weak. The paper's has 0.011.
    private const double WeakPairEnergy = 0.02;

    // The most that the barrier between the packets shifts the collapse thermostat's averages.
    private const double BarrierInOccupations = 3e-4;
    private const double BarrierInEnergy = 1e-3;
    private const double BarrierInHeatCapacity = 0.01;

    public IdealGas Ideal { get; } = new(Fermions);

    public ReferenceKind Kind =>
        IsFree ? ReferenceKind.IdealGas
        : Exact is not null ? ReferenceKind.Diagonalisation
        : HasStrongForce ? ReferenceKind.Unknown
        : ReferenceKind.NearlyIdealGas;

    /// <summary>
    /// Judged by two fermions in the lowest levels, whose pair energy is V₀ (1 + 2/r₀²)^(−3/2). A narrow well has little of it,
    /// but binds a pair from V₀r₀² ≈ −2.7 on.
    /// </summary>
    public bool HasStrongForce => !IsFree
        && (Math.Abs(Force.Strength) * Math.Pow(1 + 2 / (Force.Range * Force.Range), -1.5) > WeakPairEnergy
            || Force.Strength * Force.Range * Force.Range < -1);

    private bool IsFree => Force.Strength == 0 || Fermions == 1;

    /// <summary>The measured energy less its oscillator part, which the fermions' temperature encodes.</summary>
    public double PairEnergy(Averages averages) =>
        IsFree ? 0 : averages.Energy.Mean - Ideal.Energy(averages.FermionTemperature.Mean);

    /// <summary>What the barrier, a truncated basis and a neglected weak force may put between averages and reference.</summary>
    public (double Occupations, double Energy, double HeatCapacity) Allowances(Averages averages)
    {
        // To first order a weak force moves the energy by its pair energy, and stretches the spectrum by that share of the energy.
        double neglected = Kind == ReferenceKind.NearlyIdealGas ? Math.Abs(PairEnergy(averages)) : 0;
        double stretch = neglected / Ideal.Energy(Temperature);

        // A level that no sample has reached yet shows no scatter, but one sample more could fill it.
        double oneSample = 1.0 / averages.Convergence.Samples;
        return (
            BarrierInOccupations + (Exact?.Truncation.Occupations ?? 0) + stretch / 2 + oneSample,
            BarrierInEnergy + (Exact?.Truncation.Energy ?? 0) + neglected,
            BarrierInHeatCapacity + (Exact?.Truncation.HeatCapacity ?? 0) + stretch * Ideal.HeatCapacity(Temperature));
    }
}
