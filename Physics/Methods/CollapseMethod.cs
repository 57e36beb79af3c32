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
    internal override IEnumerable<IPacketObservable> Observables(RunPlan plan)
    {
        var energies = new Energies(plan.Settings.System) { CooledTo = plan.Settings.Temperature };
        var acceptance = new Acceptance(plan.Settings.Metropolis);
        return
        [
            .. UsualObservables.Of(plan, energies, PositionSource.ClosedForm, acceptance), .. FreeEnergyOf(plan),
            .. UsualObservables.BySpecies(plan, PositionSource.ClosedForm),
        ];
    }

    internal override IEnumerable<Warning> Biases(RunSettings settings, Averages averages, PairShift shift) =>
        MeanFieldBias.Of(settings, shift) is { } meanField ? [meanField] : [];

    internal override BiasSizes? BiasSizesAt(RunSettings settings, PairShift shift) => MeanFieldBias.SizesAt(settings, shift);

    protected override (IThermostat Thermostat, CollapseThermostat Chain) CreateChain(
        RunPlan plan, EquationsOfMotion equations, Integrator integrator)
    {
        var chain = new CollapseThermostat(ChainOf(plan.Settings), equations, integrator);
        return (chain, chain);
    }
}
