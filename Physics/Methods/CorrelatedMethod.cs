using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Methods.Samplers;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Walks;

namespace OrleansThermostat.Physics.Methods;

/// <summary>The method that adds correlations to a mean field's samples, by random walks.</summary>
/// <remarks>
/// Its base class is a Markov chain, which by itself is the method collapse. Each sample is a Slater determinant of Gaussian packets that
/// were drawn with one width, the label width or collapse.width, and cooled through the imaginary time τ = 1/2T. Every few samples,
/// diffusion walkers follow such a cooling under the true forces, and their weight corrects the averages. They go in pairs, one for the
/// bra and one for the ket. They keep the determinant's phase, which avoids the sign problem and leaves a small bias of either sign.
/// This class only wires those parts together: <see cref="GuideChoice"/> picks the trial state that guides the walkers, the
/// <see cref="Defaults"/> hold the tuned numbers, and <see cref="CorrelatedObservables"/> says what is measured.
/// At T = 0 there is no chain, and <see cref="GroundState"/> answers instead.
/// </remarks>
internal sealed class CorrelatedMethod() : ChainMethod("correlated")
{
    internal override IReadOnlyList<SettingName> OwnSettings =>
        [.. base.OwnSettings, SettingName.WalkGuide, SettingName.WalkStep, SettingName.WalkPairs, SettingName.WalkEvery];

    internal override bool FindsGroundStates => true;

    internal override IEnumerable<Problem> ProblemsWith(RunSettings settings) =>
        settings.IsGroundState ? GroundState.ProblemsWith(settings)
        : GuideChoice.ProblemWith(settings) is { } problem ? [problem]
        : [];

    /// <summary>Each setting is the user's, or else the soft guide's default where that guide acts, or else the plain guide's.</summary>
    internal override RunSettings WithDefaults(RunSettings settings, Defaults defaults)
    {
        if (settings.IsGroundState)
        {
            return GroundState.WithDefaults(settings, defaults);
        }

        (FermionSystem system, double temperature, WalkSettings given) = (settings.System, settings.Temperature, settings.Walk);
        WalkGuide guide = GuideChoice.Of(settings, defaults.Guide);
        SoftGuideDefaults? soft = GuideChoice.Softens(guide, system) ? defaults.SoftGuide(system, temperature) : null;

        // The pairs, given or not, are rounded up to fill whole SIMD vectors.
        int pairs = given.Pairs ?? soft?.Pairs ?? defaults.WalkPairs(system, temperature);
        return base.WithDefaults(settings, defaults) with
        {
            LabelWidth = settings.LabelWidth ?? defaults.WidthIn(system, soft?.LabelWidth ?? defaults.CorrelatedWidth),
            FreeEnergy = settings.FreeEnergy ?? defaults.CorrelatedFreeEnergy,
            Walk = new()
            {
                Guide = guide,
                Step = given.Step ?? soft?.Step ?? defaults.WalkStep(system),
                Pairs = WalkSchedule.InWholeVectors(pairs),
                Every = given.Every ?? soft?.Every ?? defaults.WalkEvery(system, temperature),
            },
        };
    }

    internal override RunPlan Plan(RunSettings resolved, Defaults defaults)
    {
        if (resolved.IsGroundState)
        {
            return GroundState.Plan(resolved, defaults);
        }

        (FermionSystem system, WalkSettings walk) = (resolved.System, resolved.Walk);
        WalkSchedule schedule = defaults.Schedule(system, resolved.Temperature, walk.Step!.Value, walk.Pairs!.Value, walk.Every!.Value);

        // The walkers supply the fermions' positions, so the run draws none of its own.
        RunPlan plan = base.Plan(resolved, defaults) with { DrawEvery = null, Walk = schedule };
        if (!GuideChoice.Softens(walk.Guide, system))
        {
            return plan;
        }

        // The soft guide's pair factor takes a part of the forces, and the packets are cooled by the rest.
        SoftGuideDefaults soft = defaults.SoftGuide(system, resolved.Temperature);
        return plan with { Cooling = soft.Cooling, Walk = soft.Schedule(schedule, plan.Grids.Levels) };
    }

    internal override RoughCost CostOf(RunSettings resolved)
    {
        if (resolved.IsGroundState)
        {
            return GroundState.CostOf(resolved);
        }

        // A sample with walks has up to three: a colder one, a hotter one, and one at T. Each moves both walkers of every pair through τ.
        WalkSettings walk = resolved.Walk;
        double walkers = 3 * 2.0 * walk.Pairs!.Value;
        double steps = Math.Max(10, 0.5 / resolved.Temperature / walk.Step!.Value);
        double secondsOfWalks = walkers * steps * RoughCost.SecondsOfAWalkersStep(resolved.System);
        int every = walk.Every!.Value;
        return new(base.CostOf(resolved).Seconds + secondsOfWalks / every, Round: every);
    }

    /// <summary>The energy itself is the corrected one. Beside it stand the uncorrected one, and ΔE/ΔT between temperatures.</summary>
    internal override IEnumerable<string> ResultsOf(RunSettings settings) => settings.IsGroundState
        ? GroundState.ResultsOf(settings.System)
        : [.. base.ResultsOf(settings), Observable.MeanFieldEnergy, Observable.HeatCapacityFromEnergies];

    internal override IEnumerable<IObservable> Observables(RunPlan plan)
    {
        if (plan.Settings.IsGroundState)
        {
            return GroundState.Observables(plan);
        }

        var correctedEnergy = new CorrelatedEnergy(plan.Walk!, plan.Settings.System, plan.Settings.Temperature);
        return
        [
            .. CorrelatedObservables.Of(plan, correctedEnergy), .. FreeEnergyOf(plan, correctedEnergy),
            .. UsualObservables.BySpecies(plan, CorrelatedObservables.SourceOfPositions(plan.Walk!)),
        ];
    }

    internal override ISampler CreateSampler(RunPlan plan) =>
        plan.Settings.IsGroundState ? GroundState.CreateSampler(plan) : base.CreateSampler(plan);

    /// <summary>A walk's weight is relative to the norm of the cooled determinant, so that norm is always integrated.</summary>
    internal override DynamicsSettings DynamicsOf(RunPlan plan) => base.DynamicsOf(plan) with { WeighsCooling = true };

    internal override IEnumerable<Warning> Biases(RunSettings settings, Averages averages, PairShift shift)
    {
        foreach (Warning ofGroundState in settings.IsGroundState ? GroundState.Biases(settings.System, shift) : [])
        {
            yield return ofGroundState;
        }

        // A walk puts a floor under its local energy, which raises the result if it is reached often.
        if (averages.Convergence.ClipWarning is { } clipped)
        {
            yield return new(WarningKind.ClippedWalk, clipped);
        }

        if (WalkBias.StrongField(settings.System) is { } strongField)
        {
            yield return strongField;
        }

        if (WalkBias.UncheckedAspect(settings.System) is { } aspect)
        {
            yield return aspect;
        }
    }

    internal override BiasSizes? BiasSizesAt(RunSettings settings, PairShift shift) =>
        settings.IsGroundState ? GroundState.BiasSizesAt(settings.System, shift) : WalkBias.SizesAt(settings, shift);

    internal override string RemedyForDisagreement(FermionSystem system) => system.IsFree
        ? base.RemedyForDisagreement(system)
        : "The method is neither exact nor a bound: sweep walk.step and collapse.width to see what they leave.";

    protected override (IThermostat Thermostat, CollapseThermostat Chain) CreateChain(
        RunPlan plan, EquationsOfMotion equations, Integrator integrator)
    {
        // The walk's memory is taken only at its first use, which is after the burn-in.
        PathWalk NewWalk() => new(plan.Settings.System, plan.Measured, plan.Walk!);
        var withWalks = new CorrelatedThermostat(ChainOf(plan.Settings), plan.Walk!, NewWalk, equations, integrator);
        return (withWalks, withWalks.Chain);
    }
}
