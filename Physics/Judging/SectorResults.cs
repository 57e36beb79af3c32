using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>What a sum over spins needs of one sector's verdict: its energy E and its free energy F, and how those two scatter.</summary>
/// <param name="verdict">That of a point whose species are the numbers of up and down spins.</param>
internal sealed class SectorResults(Verdict verdict)
{
    private readonly FermionSystem _system = verdict.Reference.System;
    private readonly Quantity _energy = verdict.Energy;

    public Verdict Verdict => verdict;

    public int Fermions => _system.Fermions;

    /// <summary>|S_z| = |N↑ − N↓|/2.</summary>
    public double Spin => _system.Species.Max() - Fermions / 2.0;

    /// <summary>It is empty where the runs did not measure it.</summary>
    public Quantity FreeEnergy { get; } = verdict.Find(Observable.FreeEnergy)?.Values[0] ?? default;

    /// <summary>It is empty without a field.</summary>
    public Quantity Magnetisation { get; } = verdict.Find(Observable.Magnetisation)?.Values[0] ?? default;

    public SectorState? Measured => StateOf(value => value.Measured?.Mean);

    /// <summary>The values of the same fermions without their forces.</summary>
    public SectorState? Ideal => StateOf(value => value.Ideal);

    /// <summary>The values of an exact solver. Where no force acts, as for one fermion, the ideal gas is exact.</summary>
    /// <remarks>A magnetisation that is too uncertain for its own point may still do for a total, in which its sector is rare.</remarks>
    public SectorState? Exact => _system.IsFree ? Ideal : StateOf(value => value.Exact) switch
    {
        { } state when verdict.Reference.Few is { } few => state with { Magnetisation = few.Values[Average.Magnetisation].Value },
        var state => state,
    };

    /// <summary>Shifts of E, F and M that are each one standard deviation, and independent; null where F's error is unknown.</summary>
    /// <remarks>
    /// E and F come from the same samples, so their errors are correlated. The error of TS = E − F gives their covariance:
    /// 2 cov(E, F) = σ_E² + σ_F² − σ_TS². The first shift moves F by σ_F, and E by as much as goes with that.
    /// The second is the rest of E's scatter. Nothing gives the covariances of M, which is taken as independent.
    /// </remarks>
    public SectorShift[]? IndependentShifts()
    {
        // A ground state's F is its E, and a closed form does not scatter.
        if (verdict.Reference.IsGroundState)
        {
            return _system.IsFree ? [] : _energy.Measured?.Error is { } error ? [new(error, error, 0)] : null;
        }

        if (FreeEnergy.Measured?.Error is not { } freeError)
        {
            return null;
        }

        // An error is never 0, but null for a series that is constant. The entropy is always reported with the free energy.
        double energyError = _energy.Measured?.Error ?? 0;
        double entropyError = verdict.Find(Observable.Entropy)!.Values[0].Measured?.Error ?? 0;
        double heatError = verdict.Reference.Temperature * entropyError;
        double twiceCovariance = energyError * energyError + freeError * freeError - heatError * heatError;

        // Estimated errors can give a correlation slightly beyond ±1.
        double withFree = Math.Clamp(twiceCovariance / (2 * freeError), -energyError, energyError);
        double alone = Math.Sqrt(energyError * energyError - withFree * withFree);
        return [new(withFree, freeError, 0), new(alone, 0, 0), new(0, 0, Magnetisation.Measured?.Error ?? 0)];
    }

    /// <summary>The shifts of E, F and M by their biases, one at a time; none where the method gives no size.</summary>
    public SectorShift[] ShiftsByBias() => _energy.Bias is not { } ofEnergy ? []
        : verdict.Reference.IsGroundState ? [new(ofEnergy, ofEnergy, 0)]
        : [new(ofEnergy, 0, 0), new(0, FreeEnergy.Bias ?? 0, 0), new(0, 0, Magnetisation.Bias ?? 0)];

    /// <summary>The shifts of the exact E, F and M by their truncation: of all levels together, of the entropy, and of M.</summary>
    public SectorShift[] ShiftsByTruncation() => verdict.Reference is { System.IsFree: false, Truncation: { } errors } reference
        ?
        [
            new(errors.FreeEnergy, errors.FreeEnergy, 0), new(reference.SolvedTemperature * errors.Entropy, 0, 0),
            new(0, 0, errors.Magnetisation),
        ]
        : [];

    /// <summary>Such as "3+1".</summary>
    public override string ToString() => string.Join('+', _system.Species);

    private SectorState? StateOf(Func<Quantity, double?> part) => (part(_energy), part(FreeEnergy)) is ({ } energy, { } freeEnergy)
        ? new(Fermions, Spin, energy, freeEnergy) { Magnetisation = part(Magnetisation) ?? 0 }
        : null;
}

/// <summary>A change of one sector's averages.</summary>
internal readonly record struct SectorShift(double Energy, double FreeEnergy, double Magnetisation)
{
    public SectorState AppliedTo(SectorState state, double times) => state with
    {
        Energy = state.Energy + times * Energy,
        FreeEnergy = state.FreeEnergy + times * FreeEnergy,
        Magnetisation = state.Magnetisation + times * Magnetisation,
    };
}
