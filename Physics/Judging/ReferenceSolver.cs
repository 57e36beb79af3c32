using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>Finds a reference for one system at each temperature, from the solvers that need no other points.</summary>
/// <remarks>A solver that fails costs its own values and nothing else: the reference then says why they are missing.</remarks>
/// <param name="system">What to solve.</param>
/// <param name="effort">For diagonalisation; null to try none.</param>
/// <param name="kept">Gives the solutions that it has, and takes the others; null keeps none.</param>
internal sealed class ReferenceSolver(FermionSystem system, Effort? effort, KeptReferences? kept = null)
{
    private readonly FreeGas _ideal = new(system);
    private readonly PairShift _shift = ShiftOf(system);
    private readonly ExactDiagonalisation? _diagonalisation = SingleForce(system) is { } force ? new(system.Fermions, force) : null;
    private readonly TwoFermions? _twoBody = system is { Fermions: 2, IsFree: false, Trap.IsRound: true } ? new(system) : null;

    // A failure may be this process's alone, as when it is out of memory, so nothing is kept after one.
    private bool _hasFailed;

    private bool TakesTime => IsCostly(system) || _twoBody is not null;

    public static bool IsCostly(FermionSystem system) => !system.IsFree && SingleForce(system) is not null;

    /// <summary>Leaves out whatever takes time.</summary>
    public Reference Postponed(double temperature) => TakesTime || (FewFermions.Takes(system) && !system.IsFree)
        ? new(system, _ideal, _shift, temperature) { WhyNotExact = "It has not been solved yet; `thermostat report` adds it." }
        : At(temperature);

    public Reference At(double temperature)
    {
        if (kept?.Find(system, temperature, effort) is not { } solution)
        {
            solution = Solve(Math.Max(temperature, FewFermions.Frozen));
            if (TakesTime && !_hasFailed)
            {
                kept?.Add(system, temperature, effort, solution);
            }
        }

        return new Reference(system, _ideal, _shift, temperature)
        {
            Diagonalised = solution.Diagonalised is { } values ? new ExactEnsemble(values) : null,
            TwoBody = solution.TwoBody,
            WhyNotExact = solution.WhyNotExact,
        };
    }

    private ExactSolution Solve(double temperature)
    {
        ExactEnsemble? diagonalised = null;
        string? reason = !system.Trap.IsRound ? "The exact solvers need a round trap."
            : system.Fermions == 2 ? "Two fermions are diagonalised only as one species on a line with one Gaussian force."
            : $"Diagonalisation takes up to {FewFermions.MostFermions} fermions of one or two species, on a line or in a plane.";
        if (_diagonalisation is not null)
        {
            reason = $"More than {SweepReferences.MostQuickSystems} systems take too long to diagonalise; `thermostat exact` tries them.";
            if (effort is { } allowed)
            {
                reason = WhyNot("The diagonalisation", () =>
                    _diagonalisation.TrySolve(temperature, allowed, out diagonalised, out string? why) ? null : why);
            }
        }

        TwoFermionEnsemble? twoBody = null;
        if (diagonalised is null && _twoBody is not null)
        {
            string? failure = WhyNot("The two-body equation", () =>
                _twoBody.TrySolve(temperature, out twoBody, out string? why) ? null : why);
            reason += $" {failure ?? "The two-body equation gives no occupations and no density."}";
        }

        return new ExactSolution(diagonalised?.Values, twoBody, reason);
    }

    private static PairShift ShiftOf(FermionSystem system)
    {
        try
        {
            return PairShift.Of(system);
        }
        catch (Exception)
        {
            return PairShift.Unsolved;
        }
    }

    /// <summary>The solver's own reason for giving no values, or what has made it fail; null if it succeeds.</summary>
    private string? WhyNot(string solver, Func<string?> solve)
    {
        try
        {
            return solve();
        }
        catch (Exception failure)
        {
            _hasFailed = true;
            return $"{solver} has failed for this system ({failure.Message.TrimEnd('.')}).";
        }
    }

    /// <summary>Null unless the system is of the kind that can be diagonalised.</summary>
    private static PairForce? SingleForce(FermionSystem system) => system switch
    {
        { Fermions: > ExactDiagonalisation.MaxFermions } => null,
        { Dimensions: 1, Species: [_], IsFree: true } => PairForce.None,
        { Dimensions: 1, Species: [_], ActiveForces: [GaussianForce force] } => new(force.Strength, force.Range),
        _ => null,
    };
}
