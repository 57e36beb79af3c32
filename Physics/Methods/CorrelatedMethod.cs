using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Walks;

namespace OrleansThermostat.Physics.Methods;

/// <summary>The chain, with random walks along its cooling paths that add the correlations.</summary>
internal sealed class CorrelatedMethod() : ChainMethod("correlated")
{
    // Below this a walk with the plain guide takes 25 times the usual work.
    private const double ShortestAffordableStep = 1e-3;

    internal override IReadOnlyList<SettingName> OwnSettings =>
        [.. base.OwnSettings, SettingName.WalkGuide, SettingName.WalkStep, SettingName.WalkPairs, SettingName.WalkEvery];

    internal override IEnumerable<string> ResultsOf(RunSettings settings) =>
        [.. base.ResultsOf(settings), Observable.MeanFieldEnergy, Observable.HeatCapacityFromEnergies];

    internal override RunSettings WithDefaults(RunSettings settings, Defaults defaults)
    {
        (FermionSystem system, double temperature, WalkSettings given) = (settings.System, settings.Temperature, settings.Walk);
        WalkGuide guide = GuideOf(settings, defaults);
        SoftGuideDefaults? soft = Softens(guide, system) ? defaults.SoftGuide(system, temperature) : null;
        return base.WithDefaults(settings, defaults) with
        {
            LabelWidth = settings.LabelWidth ?? soft?.LabelWidth ?? defaults.CorrelatedWidth,
            FreeEnergy = settings.FreeEnergy ?? defaults.CorrelatedFreeEnergy,
            Walk = new()
            {
                Guide = guide,
                Step = given.Step ?? soft?.Step ?? defaults.WalkStep(system),
                Pairs = WalkSchedule.InWholeVectors(given.Pairs ?? soft?.Pairs ?? defaults.WalkPairs(system, temperature)),
                Every = given.Every ?? soft?.Every ?? defaults.WalkEvery(system, temperature),
            },
        };
    }

    internal override IEnumerable<Problem> ProblemsWith(RunSettings settings)
    {
        FermionSystem system = settings.System;
        if (Softens(GuideOf(settings, Defaults.Current), system))
        {
            if (IsTooNarrowToSoften(system))
            {
                yield return new(
                    $"The soft guide cannot resolve a Gaussian whose range is below {Softening.ShortestForceRange} oscillator lengths. "
                    + $"Use the method 'collapse' or a force of longer range.",
                    SettingName.GaussianRange, SettingName.Gaussians, SettingName.Method);
            }
        }
        else if (!system.IsFree && system.ActiveForces.MinBy(PlainGuide.LongestStep) is { } narrowest
            && PlainGuide.LongestStep(narrowest) is < ShortestAffordableStep and var longest && !(settings.Walk.Step <= longest))
        {
            yield return IsTooNarrowToSoften(system)
                ? new(
                    $"The walk of the method '{Name}' cannot resolve this force: it would need steps below {longest:0.#e0}/omega. "
                    + $"Use the method 'collapse' or a force of longer range.",
                    SettingName.GaussianRange, narrowest.Setting, SettingName.Method)
                : new(
                    $"The plain guide cannot resolve this force: it would need steps below {longest:0.#e0}/omega. "
                    + $"Leave {SettingName.WalkGuide} out, or set {SettingName.WalkStep} to such a step if you can afford it.",
                    SettingName.WalkGuide, SettingName.GaussianRange, narrowest.Setting);
        }
    }

    internal override RunPlan Plan(RunSettings resolved, Defaults defaults)
    {
        (FermionSystem system, WalkSettings walk) = (resolved.System, resolved.Walk);
        WalkSchedule schedule = defaults.Schedule(system, resolved.Temperature, walk.Step!.Value, walk.Pairs!.Value, walk.Every!.Value);
        RunPlan plan = base.Plan(resolved, defaults) with { DrawEvery = null, Walk = schedule };
        if (!Softens(walk.Guide, system))
        {
            return plan;
        }

        SoftGuideDefaults soft = defaults.SoftGuide(system, resolved.Temperature);
        return plan with { Cooling = soft.Cooling, Walk = soft.Schedule(schedule, plan.Grids.Levels) };
    }

    // Three walks of two walkers a pair, each over about τ = 1/2T.
    internal override RoughCost CostOf(RunSettings resolved)
    {
        (FermionSystem system, int every) = (resolved.System, resolved.Walk.Every!.Value);
        double steps = Math.Max(10, 0.5 / resolved.Temperature / resolved.Walk.Step!.Value);
        double move = 3.5e-9 * (system.Fermions * system.Fermions + system.Species.Sum(count => Math.Pow(count, 3)) / 4);
        return new(base.CostOf(resolved).Seconds + 6.0 * resolved.Walk.Pairs!.Value * steps * move / every, Round: every);
    }

    internal override DynamicsSettings DynamicsOf(RunPlan plan) => base.DynamicsOf(plan) with { WeighsCooling = true };

    internal override IEnumerable<IPacketObservable> Observables(RunPlan plan)
    {
        (RunSettings settings, WalkSchedule schedule) = (plan.Settings, plan.Walk!);
        PacketHamiltonian measured = plan.Measured.OnPackets;
        Energies energies = EnergiesOf(settings, plan.Cooling.HasTheForcesOf(measured) ? null : measured);
        var walked = new CorrelatedEnergy(schedule, settings.System, settings.Temperature);

        // Annealing moves the positions away from those that were drawn, so their noise can no longer be subtracted.
        PositionSource source = schedule.Soft?.Moves > 0 ? PositionSource.Counted : PositionSource.Reweighted;
        IEnumerable<IPacketObservable> usual =
            UsualObservables.Of(plan, energies, source, new Acceptance(settings.Metropolis), walked);
        IEnumerable<IPacketObservable> marked =
            usual.Select(observable => observable is PositionObservable or CorrelatedEnergy ? observable : new Uncorrected(observable));
        IEnumerable<IPacketObservable> all = schedule.Soft is { } soft
            ?
            [
                .. marked, new CorrectedHeatCapacity(settings.Temperature, schedule, plan.Cooling),
                new CorrectedOccupations(settings.System, soft), new WalkSpreads(schedule),
            ]
            : settings.Walk.Guide == WalkGuide.Soft ? usual : marked;
        return all.Concat(FreeEnergyOf(plan, walked));
    }

    internal override IEnumerable<Warning> Biases(RunSettings settings, Averages averages, PairShift shift) =>
        new[] { averages.Convergence.ClipWarning is { } clipped ? new(WarningKind.ClippedWalk, clipped) : null, FieldBias.Of(
            settings.System) }
            .OfType<Warning>();

    internal override string RemedyForDisagreement(FermionSystem system) => system.IsFree
        ? base.RemedyForDisagreement(system)
        : "The method is neither exact nor a bound: sweep walk.step and collapse.width to see what they leave.";

    protected override (IThermostat Sampler, CollapseThermostat Chain) CreateChain(
        RunPlan plan, EquationsOfMotion equations, Integrator integrator)
    {
        var sampler = new CorrelatedThermostat(
            ChainOf(plan.Settings), plan.Walk!, () => new PathWalk(plan.Settings.System, plan.Measured, plan.Walk!), equations, integrator);
        return (sampler, sampler.Chain);
    }

    private static WalkGuide GuideOf(RunSettings settings, Defaults defaults) =>
        settings.Walk.Guide ?? (IsTooNarrowToSoften(settings.System) ? WalkGuide.Plain : defaults.Guide);

    private static bool IsTooNarrowToSoften(FermionSystem system) =>
        system.ActiveForces.Any(force => force.Range is > 0 and < Softening.ShortestForceRange);

    // Without a force nothing is left to soften or to correct: the determinants are exact, and the plain walk is the quieter one.
    private static bool Softens(WalkGuide? guide, FermionSystem system) => guide == WalkGuide.Soft && !system.IsFree;
}
