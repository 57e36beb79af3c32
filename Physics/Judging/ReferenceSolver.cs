using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>Finds the best reference for one system at each temperature.</summary>
/// <param name="system">What to solve.</param>
/// <param name="effort">For diagonalisation; null to try none.</param>
internal sealed class ReferenceSolver(FermionSystem system, Effort? effort)
{
    private readonly FreeGas _ideal = new(system);
    private readonly PairShift _shift = PairShift.Of(system);
    private readonly ExactDiagonalisation? _diagonalisation = SingleForce(system) is { } force ? new(system.Fermions, force) : null;
    private readonly TwoFermions? _twoBody = system is { Fermions: 2, IsFree: false } ? new(system) : null;

    public static bool IsCostly(FermionSystem system) =>
        system is { IsFree: false, Fermions: <= ExactDiagonalisation.MaxFermions } && SingleForce(system) is not null;

    /// <summary>Leaves out whatever takes time.</summary>
    public Reference Postponed(double temperature) => IsCostly(system) || _twoBody is not null
        ? new(system, _ideal, _shift, temperature) { WhyNotExact = "It has not been solved yet; `thermostat report` adds it." }
        : At(temperature);

    public Reference At(double temperature)
    {
        ExactEnsemble? diagonalised = null;
        string? reason = "Diagonalisation takes one species on a line with one Gaussian force"
            + (system.Fermions == 2 ? "." : ", and the two-body equation takes two fermions.");
        if (_diagonalisation is not null)
        {
            reason = $"More than {Analysis.MostQuickSystems} systems take too long to diagonalise; `thermostat exact` tries them.";
            _ = effort is { } allowed && _diagonalisation.TrySolve(temperature, allowed, out diagonalised, out reason);
        }

        TwoFermionEnsemble? twoBody = null;
        if (diagonalised is null && _twoBody is not null)
        {
            reason += _twoBody.TrySolve(temperature, out twoBody, out string? failure)
                ? " The two-body equation gives no occupations and no density."
                : $" {failure}";
        }

        return new Reference(system, _ideal, _shift, temperature) { Diagonalised = diagonalised, TwoBody = twoBody, WhyNotExact = reason };
    }

    /// <summary>Null unless the system is of the kind that can be diagonalised.</summary>
    private static PairForce? SingleForce(FermionSystem system) => system switch
    {
        { Dimensions: 1, Species: [_], IsFree: true } => PairForce.None,
        { Dimensions: 1, Species: [_], ActiveForces: [GaussianForce force] } => new(force.Strength, force.Range),
        _ => null,
    };
}
