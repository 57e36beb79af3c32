using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Methods;

/// <summary>The chain by itself: canonical at every temperature, in the mean field.</summary>
internal sealed class CollapseMethod() : ChainMethod("collapse")
{
    internal override IEnumerable<IPacketObservable> Observables(RunPlan plan) =>
        UsualObservables.Of(plan, EnergiesOf(plan.Settings), PositionSource.ClosedForm, new Acceptance(plan.Settings.Metropolis))
            .Concat(FreeEnergyOf(plan));

    internal override IEnumerable<Warning> Biases(RunSettings settings, Averages averages, PairShift shift) =>
        MeanFieldBias.Of(settings, shift) is { } meanField ? [meanField] : [];

    protected override (IThermostat Sampler, CollapseThermostat Chain) CreateChain(
        RunPlan plan, EquationsOfMotion equations, Integrator integrator)
    {
        var chain = new CollapseThermostat(ChainOf(plan.Settings), equations, integrator);
        return (chain, chain);
    }
}
