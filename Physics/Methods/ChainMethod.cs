using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Methods;

/// <summary>The methods whose samples are a Markov chain of determinants, cooled in imaginary time.</summary>
internal abstract class ChainMethod(string name) : PacketMethod(name)
{
    internal override RunLength Length => RunLength.Samples;

    internal override IReadOnlyList<SettingName> OwnSettings => [SettingName.LabelWidth, SettingName.Metropolis, SettingName.FreeEnergy];

    internal override IEnumerable<string> ResultsOf(RunSettings settings) => [.. base.ResultsOf(settings), Observable.HeatCapacity];

    internal override RunSettings WithDefaults(RunSettings settings, Defaults defaults) => settings with
    {
        Numerics = settings.Numerics ?? defaults.CoolingNumerics(settings.System),
        BurnIn = settings.BurnIn ?? defaults.ChainBurnIn,
        LabelWidth = settings.LabelWidth ?? defaults.CollapseWidth,
        FreeEnergy = settings.FreeEnergy ?? false,
    };

    internal override RunPlan Plan(RunSettings resolved, Defaults defaults)
    {
        int walkEvery = Takes(SettingName.WalkEvery) ? resolved.Walk.Every!.Value : 1;
        return RunPlan.Usual(resolved, defaults, overheating: 1) with
        {
            ReferenceEvery = resolved.FreeEnergy == true ? defaults.ReferenceEvery(resolved.Temperature, walkEvery) : null,
        };
    }

    // The paper's hard force makes cooling stiff; others take steps whose number hardly depends on N.
    internal override RoughCost CostOf(RunSettings resolved) => new(
        RoughCost.SecondsOfADerivative(resolved.System)
            * (resolved.System.IsPapers ? 50 + 25 * resolved.System.Fermions / resolved.Temperature : 20 + 10 / resolved.Temperature),
        Round: 1);

    internal override DynamicsSettings DynamicsOf(RunPlan plan) =>
        new(plan.Settings.System, plan.Cooling, new() { Packets = 0 }, plan.Settings.Numerics!)
        {
            ImaginaryTime = true,
            WeighsCooling = plan.Settings.Metropolis || plan.ReferenceEvery is not null,
            Temperature = plan.Settings.Temperature,
        };

    internal sealed override IThermostat CreateThermostat(RunPlan plan, EquationsOfMotion equations, Integrator integrator)
    {
        (IThermostat thermostat, CollapseThermostat chain) = CreateChain(plan, equations, integrator);
        return plan.ReferenceEvery is { } every
            ? new FreeEnergyThermostat(plan.Settings.System, every, thermostat, chain, equations, integrator)
            : thermostat;
    }

    internal override bool MayCut(IReadOnlyList<Batch> replicas) => true;

    internal override string? WhyNotConverged(Mixing mixing, RunSettings resolved) =>
        mixing.Drift ?? mixing.TooFewSamples ?? mixing.TooShortToCompare ?? mixing.Disagreement ?? ShortBurnIn(mixing, resolved);

    // A chain may lack an error for a good reason: its samples are all the ground state.
    internal override bool HasSoundErrors(Averages averages) => true;

    internal override string RemedyForDisagreement(FermionSystem system) => "Raise run.samples and run.burn_in, and check [numerics].";

    /// <summary>What moves the packets, and the chain within it.</summary>
    protected abstract (IThermostat Thermostat, CollapseThermostat Chain) CreateChain(
        RunPlan plan, EquationsOfMotion equations, Integrator integrator);

    /// <summary>It follows the energies and the usual profiles, so that their sums lie where they would without it.</summary>
    protected static IEnumerable<IPacketObservable> FreeEnergyOf(RunPlan plan, CorrelatedEnergy? walked = null) =>
        plan.ReferenceEvery is { } every ? [new FreeEnergy(plan.Settings.Temperature, every, walked)] : [];

    protected static ChainSettings ChainOf(RunSettings resolved) =>
        new(resolved.Temperature, resolved.LabelWidth!.Value, resolved.Metropolis, resolved.BurnIn!.Value, resolved.Seed);

    // Short runs cannot show a memory beyond their length, but the free gas's is known: about 2T/ω samples on the softest axis.
    private static string? ShortBurnIn(Mixing mixing, RunSettings resolved) =>
        Math.Max(mixing.AutocorrelationTime, 2 * resolved.Temperature / resolved.System.Trap.Frequencies.Min()) is var memory
        && resolved.BurnIn is { } burnIn && burnIn < memory
            ? Invariant($"Not converged: the runs remember their start for about {memory:F0} samples, and the burn-in is {burnIn}. ")
                + Invariant($"Raise run.burn_in to {Math.Ceiling(3 * memory)} or more.")
            : null;
}
