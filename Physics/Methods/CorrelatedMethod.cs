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
    // Below this a walk takes 25 times the usual work.
    private const double ShortestAffordableStep = 1e-3;

    internal override IReadOnlyList<SettingName> OwnSettings =>
        [.. base.OwnSettings, SettingName.WalkStep, SettingName.WalkPairs, SettingName.WalkEvery];

    internal override IReadOnlyList<string> OwnResults =>
        [.. base.OwnResults, Observable.MeanFieldEnergy, Observable.HeatCapacityFromEnergies];

    internal override RunSettings WithDefaults(RunSettings settings, Defaults defaults) => base.WithDefaults(settings, defaults) with
    {
        LabelWidth = settings.LabelWidth ?? defaults.CorrelatedWidth,
        Walk = new()
        {
            Step = settings.Walk.Step ?? defaults.WalkStep(settings.System),
            Pairs = WalkSchedule.InWholeVectors(settings.Walk.Pairs ?? defaults.WalkPairs(settings.System, settings.Temperature)),
            Every = settings.Walk.Every ?? defaults.WalkEvery(settings.System, settings.Temperature),
        },
    };

    internal override IEnumerable<Problem> ProblemsWith(RunSettings settings)
    {
        if (!settings.System.IsFree && settings.System.ActiveForces.MinBy(force => force.LongestWalkStep) is { } narrowest
            && narrowest.LongestWalkStep is < ShortestAffordableStep and var longest && !(settings.Walk.Step <= longest))
        {
            yield return new(
                $"The walk of the method '{Name}' cannot resolve this force: it would need steps below {longest:0.#e0}/omega. "
                + $"Use the method 'collapse' or a force of longer range, or set {SettingName.WalkStep} to such a step "
                + $"if you can afford it.",
                SettingName.Method, SettingName.GaussianRange, narrowest.Setting);
        }
    }

    internal override RunPlan Plan(RunSettings resolved, Defaults defaults) => base.Plan(resolved, defaults) with
    {
        DrawEvery = null,
        Walk = defaults.Schedule(
            resolved.System, resolved.Temperature, resolved.Walk.Step!.Value, resolved.Walk.Pairs!.Value, resolved.Walk.Every!.Value),
    };

    // Three walks of two walkers a pair, each over about τ = 1/2T.
    internal override RoughCost CostOf(RunSettings resolved)
    {
        (FermionSystem system, int every) = (resolved.System, resolved.Walk.Every!.Value);
        double steps = Math.Max(10, 0.5 / resolved.Temperature / resolved.Walk.Step!.Value);
        double move = 3.5e-9 * (system.Fermions * system.Fermions + system.Species.Sum(count => Math.Pow(count, 3)) / 4);
        return new(base.CostOf(resolved).Seconds + 6.0 * resolved.Walk.Pairs!.Value * steps * move / every, Round: every);
    }

    internal override DynamicsSettings DynamicsOf(RunPlan plan) => base.DynamicsOf(plan) with { WeighsCooling = true };

    internal override IThermostat CreateThermostat(RunPlan plan, EquationsOfMotion equations, Integrator integrator) =>
        new CorrelatedThermostat(
            ChainOf(plan.Settings), plan.Walk!, () => new PathWalk(plan.Settings.System, plan.Measured, plan.Walk!), equations, integrator);

    internal override IEnumerable<IObservable> Observables(RunPlan plan) => UsualObservables
        .Of(plan, EnergiesOf(plan.Settings), reweighted: true, new Acceptance(plan.Settings.Metropolis), new CorrelatedEnergy(plan.Walk!))
        .Select(observable => observable is PositionObservable or CorrelatedEnergy ? observable : new Uncorrected(observable));

    internal override IEnumerable<Warning> Biases(RunSettings settings, Averages averages, PairShift shift) => [];

    internal override string RemedyForDisagreement(FermionSystem system) => system.IsFree
        ? base.RemedyForDisagreement(system)
        : "The method is neither exact nor a bound: sweep walk.step and collapse.width to see what they leave.";
}
