using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Methods;

/// <summary>The methods that follow one trajectory in real time. In the paper's system the thermometer's packets move with it.</summary>
internal abstract class RealTimeMethod(string name) : PacketMethod(name)
{
    protected const string UseCollapse =
        "For canonical results use method = \"collapse\". Where a force acts, \"correlated\" is more accurate still.";

    internal override RunLength Length => RunLength.Cycles;

    internal override IReadOnlyList<SettingName> OwnSettings =>
        [SettingName.ThermometerPackets, SettingName.OmegaRatio, SettingName.MassRatio, SettingName.Coupling, SettingName.StartThermometer];

    internal override IEnumerable<string> ResultsOf(RunSettings settings) =>
        [.. base.ResultsOf(settings), Observable.FermionTemperature, Observable.ThermometerTemperature];

    internal override RunSettings WithDefaults(RunSettings settings, Defaults defaults) => settings with
    {
        Numerics = settings.Numerics ?? defaults.RealTimeNumerics,
        BurnIn = settings.BurnIn ?? defaults.RealTimeBurnIn,
        LabelWidth = settings.LabelWidth ?? defaults.CollapseWidth,
    };

    internal override RunSettings Resolve(RunSettings settings, Defaults defaults) => ThermometerOf(settings) is { } thermometer
        ? WithDefaults(settings, defaults) with { Thermometer = thermometer with { Gain = GainOf(settings, defaults) } }
        : base.Resolve(settings, defaults);

    internal override IEnumerable<Problem> ProblemsWith(RunSettings settings) =>
    [
        .. base.ProblemsWith(settings),
        .. ThermometerOf(settings) is { } thermometer ? SettingRanges.OfThermometer(thermometer, settings.StartThermometer) : [],
    ];

    internal override Thermometer? ThermometerOf(RunSettings settings) => settings.System.IsPapers ? settings.Thermometer : null;

    // Trajectories reach far higher levels than the canonical gas: they wander in temperature and squeeze their packets.
    internal override RunPlan Plan(RunSettings resolved, Defaults defaults) => RunPlan.Usual(resolved, defaults, overheating: 4);

    internal override RoughCost CostOf(RunSettings resolved) =>
        new(250 * resolved.System.Fermions * RoughCost.SecondsOfADerivative(resolved.System), Round: 0);

    internal override DynamicsSettings DynamicsOf(RunPlan plan) =>
        new(plan.Settings.System, plan.Cooling, ThermometerOf(plan.Settings) ?? new() { Packets = 0 }, plan.Settings.Numerics!)
        {
            Gain = plan.Settings.Thermometer.Gain!.Value,
            Temperature = plan.Settings.Temperature,
        };

    internal override IThermostat CreateThermostat(RunPlan plan, EquationsOfMotion equations, Integrator integrator) =>
        new ThermometerThermostat(integrator);

    internal override IEnumerable<IPacketObservable> Observables(RunPlan plan) =>
    [
        .. UsualObservables.Of(
            plan, new Energies(plan.Settings.System) { Thermometer = plan.Settings.ReadThermometer }, PositionSource.ClosedForm),
        .. UsualObservables.BySpecies(plan, PositionSource.ClosedForm),
    ];

    internal override bool IgnoresSeed(RunSettings settings) => settings.StartFermions.Count > 0
        && (settings.ReadThermometer is not { } thermometer || settings.StartThermometer.Count > 0
            || (thermometer.Coupling == 0 && GainOf(settings, Defaults.Current) == 0));

    // A trajectory remembers its start for longer than a run, so only replicas are independent. It is cut only where one
    // replica holds nearly all the samples, and nothing else could give an error.
    internal override bool MayCut(IReadOnlyList<Batch> replicas) => Batch.EffectiveNumber(replicas) < Batching.FewestToCompare;

    internal override string RemedyForDisagreement(FermionSystem system) => UseCollapse;

    protected abstract double GainOf(RunSettings settings, Defaults defaults);
}
