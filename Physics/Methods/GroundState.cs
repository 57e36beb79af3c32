using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Methods.Samplers;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Methods;

/// <summary>What the method correlated is at T = 0: one long walk under a fixed guide, in place of a chain with many short walks.</summary>
/// <remarks>Each member answers the one of its name in the methods' contract.</remarks>
internal static class GroundState
{
    // These envelopes of the energy's bias are shares of √(N − 1) times the shift of a pair's lowest level: see docs/ground-states.md.
    private const double WithCoulombForce = 0.006;
    private const double WithShortRange = 0.015;
    private const double WithCompetingStates = 0.07;

    // The systems within these limits have been held against exact or published energies.
    private const int MostInAnOpenShell = 13;
    private const int MostDiagonalised = 6;
    private const double StrongestAttraction = 6;
    private const double StrongestShiftOfFew = 3;
    private const double StrongestShiftOfMany = 2;

    // Beyond this shift of a pair's level, which g = 3.7 gives, atoms on a line pass each other too seldom for a sample's length.
    private const double ShiftOfSlowSpins = 0.65;

    public static IEnumerable<string> ResultsOf(FermionSystem system) => [Observable.Energy, .. UsualObservables.DensitiesOf(system)];

    public static IEnumerable<Problem> ProblemsWith(RunSettings settings)
    {
        if (settings.System is { IsFree: false, Trap.HasField: true })
        {
            yield return new(
                $"In a magnetic field, the walk cannot tell which state is the ground state. For up to six fermions, `thermostat exact` "
                + $"gives it. Otherwise raise {SettingName.Temperature}, or leave {SettingName.Field} out.");
        }

        if (settings.Walk.Guide == WalkGuide.Plain && !settings.System.IsFree)
        {
            yield return new($"The ground state needs the soft guide. Leave {SettingName.WalkGuide} out.");
        }
        else if (GuideChoice.ProblemOfSoftGuide(settings.System) is { } tooNarrow)
        {
            yield return tooNarrow;
        }
    }

    /// <summary>The chain's settings mean nothing here, and get the values that every stored plan needs.</summary>
    public static RunSettings WithDefaults(RunSettings settings, Defaults defaults)
    {
        GroundDefaults tuning = defaults.Ground(settings.System);
        return settings with
        {
            Numerics = settings.Numerics ?? defaults.CoolingNumerics(settings.System),
            BurnIn = settings.BurnIn ?? tuning.BurnIn,
            LabelWidth = settings.LabelWidth ?? defaults.CorrelatedWidth,
            FreeEnergy = settings.FreeEnergy ?? true,
            Walk = new()
            {
                Guide = settings.Walk.Guide ?? WalkGuide.Soft,
                Step = settings.Walk.Step ?? (settings.System.IsFree ? 1 : tuning.Step),
                Pairs = WalkSchedule.InWholeVectors(settings.Walk.Pairs ?? tuning.Pairs),
                Every = settings.Walk.Every ?? 1,
            },
        };
    }

    public static RunPlan Plan(RunSettings resolved, Defaults defaults)
    {
        RunPlan plan = RunPlan.Usual(resolved, defaults, overheating: 1) with { DrawEvery = null };
        GroundDefaults tuning = defaults.Ground(resolved.System);
        return resolved.System.IsFree
            ? plan
            : plan with { Cooling = tuning.Cooling, Ground = tuning.Walk(resolved.Walk.Step!.Value, resolved.Walk.Pairs!.Value) };
    }

    public static RoughCost CostOf(RunSettings resolved)
    {
        double walkersSteps = 2.0 * resolved.Walk.Pairs!.Value * 2 / resolved.System.Trap.SlowFrequency / resolved.Walk.Step!.Value;
        return new(resolved.System.IsFree ? 1e-7 : walkersSteps * RoughCost.SecondsOfAWalkersStep(resolved.System), Round: 1);
    }

    public static IEnumerable<IObservable> Observables(RunPlan plan)
    {
        (FermionSystem system, Grids grids) = (plan.Settings.System, plan.Grids);
        return plan.Ground is null
            ? [new FreeGroundState(system, grids)]
            :
            [
                new GroundEnergy(), .. Density.All(system, grids, PositionSource.Counted),
                new MeanSquaredRadius(system, PositionSource.Counted), .. UsualObservables.Counted(system, grids),
                .. UsualObservables.BySpecies(plan, PositionSource.Counted),
            ];
    }

    public static ISampler CreateSampler(RunPlan plan) =>
        plan.Ground is null ? new ClosedFormSampler(plan.Settings) : new GroundSampler(plan);

    public static BiasSizes? BiasSizesAt(FermionSystem system, PairShift shift)
    {
        // The packets may settle on the wrong state of an open shell that costs quanta to fill, and they cannot pair within one.
        bool statesCompete = HasOpenShell(system) && (shift.Exact < 0 || LiftsAFermion(system));
        double share = statesCompete ? WithCompetingStates
            : system.ActiveForces.All(force => force.Tail > 0) ? WithCoulombForce
            : WithShortRange;
        return system.IsFree || !double.IsFinite(shift.Exact) ? null : new(share * Math.Sqrt(system.Fermions - 1) * Math.Abs(shift.Exact));
    }

    public static IEnumerable<Warning> Biases(FermionSystem system, PairShift shift)
    {
        if (system.IsFree)
        {
            yield break;
        }

        if (shift.Exact > 0 && HasHigherSpinInItsShell(system))
        {
            yield return new(WarningKind.SpinOrder,
                "By Hund's rule this shell may prefer a higher spin, which the walk of this sector may miss: its energy is then 0.1 to "
                + "0.25 ħω too high. The totals of system.particles take that spin from its own sector.");
        }

        if (system is { Dimensions: 1, Species.Count: > 1, Fermions: > 2 } && shift.Exact > ShiftOfSlowSpins)
        {
            const string SlowSpins = "Under so strong a repulsion the ground state's walk keeps too much of its guide's order of the "
                + "spins. The cloud of one species may be too small or too large by a tenth, and by much more beyond g = 5. The energy "
                + "and ⟨r²⟩ hardly show that.";
            yield return new(WarningKind.KnownBias, SlowSpins) { Results = Observable.BySpeciesInSpace };
        }

        if (Unchecked(system, shift) is { } what)
        {
            yield return new(WarningKind.Unchecked, $"The ground state's walk has not been held against any reference for {what}, "
                + "so its bias there may exceed the stated one.");
        }
    }

    /// <summary>Whether turning one more spin up costs the ideal gas next to nothing.</summary>
    private static bool HasHigherSpinInItsShell(FermionSystem system) =>
        system.Species is [_, _] && ShellOf(system.Trap, system.Species.Min()).Contains(system.Species.Max() + 1);

    /// <summary>Whether a more even sector could spare the highest shell, in which there are then several ways to place the rest.</summary>
    private static bool LiftsAFermion(FermionSystem system)
    {
        int[] highest = ShellOf(system.Trap, system.Species.Max());
        return highest[0] > system.Fermions - system.Species.Max() + 1 && highest.Length > 2;
    }

    private static bool HasOpenShell(FermionSystem system) => system.Species.Any(count => ShellOf(system.Trap, count).Contains(count + 1));

    /// <summary>The levels, counted from 1, that lie within half a quantum of this one. In a round trap they are its shell.</summary>
    private static int[] ShellOf(Trap trap, int level)
    {
        (double own, double margin) = (trap.Levels().ElementAt(level - 1).Excitation, 0.5 * trap.SlowFrequency);
        return
        [
            .. from entry in trap.Levels().TakeWhile(other => other.Excitation < own + margin).Index()
               where entry.Item.Excitation > own - margin
               select entry.Index + 1,
        ];
    }

    private static string? Unchecked(FermionSystem system, PairShift shift)
    {
        double attraction = CloudSize.Attraction(system);
        bool isBeyondChecks = attraction > StrongestAttraction || system.Fermions > MostDiagonalised || system.Dimensions == 3;
        double strongestRepulsion = system.Fermions > MostDiagonalised ? StrongestShiftOfMany : StrongestShiftOfFew;
        return system.Species.Count > 2 ? "more than two species"
            : (attraction > 0 && isBeyondChecks) || system.ActiveForces.Any(force => force.Tail < 0) ? "such an attraction"
            : shift.Exact > strongestRepulsion ? "so strong a repulsion"
            : HasOpenShell(system) && system.Fermions > MostInAnOpenShell ? $"open shells of more than {MostInAnOpenShell} fermions"
            : null;
    }
}
