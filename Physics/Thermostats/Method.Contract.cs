using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Methods.Samplers;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Thermostats;

// All that the rest of the product asks of a method, in the order of a run's life. The classes in Methods answer.
public abstract partial class Method
{
    internal abstract RunLength Length { get; }

    /// <summary>The settings that it reads beyond those that every method does.</summary>
    internal abstract IReadOnlyList<SettingName> OwnSettings { get; }

    /// <summary>Why its averages belong to no canonical ensemble, and so have no reference; null if they should match one.</summary>
    internal virtual string? WhyNoReference => null;

    /// <summary>False for a setting that only other methods read.</summary>
    internal bool Takes(SettingName setting) => OwnSettings.Contains(setting) || !All.Any(other => other.OwnSettings.Contains(setting));

    /// <summary>Fills in the numerics, the burn-in, the labels' width and its own settings, where they are null.</summary>
    internal abstract RunSettings WithDefaults(RunSettings settings, Defaults defaults);

    /// <summary>The same, with a thermometer that has only the packets and the gain that take part.</summary>
    internal virtual RunSettings Resolve(RunSettings settings, Defaults defaults) =>
        WithDefaults(settings, defaults) with { Thermometer = settings.Thermometer with { Packets = 0, Gain = 0 }, StartThermometer = [] };

    /// <summary>What it cannot run, beyond the ranges of the settings that every method reads.</summary>
    internal virtual IEnumerable<Problem> ProblemsWith(RunSettings settings) => [];

    /// <summary>Null where none takes part, not even one without packets.</summary>
    internal virtual Thermometer? ThermometerOf(RunSettings settings) => null;

    /// <summary>All of the plan but its observables.</summary>
    /// <param name="resolved">From <see cref="Resolve"/>.</param>
    /// <param name="defaults">The same as there.</param>
    internal abstract RunPlan Plan(RunSettings resolved, Defaults defaults);

    /// <summary>Of one cycle or sample, for resolved settings.</summary>
    internal abstract RoughCost CostOf(RunSettings resolved);

    /// <summary>The results that such a run stands for, by their names in <see cref="Observable"/>.</summary>
    internal abstract IEnumerable<string> ResultsOf(RunSettings settings);

    /// <summary>All that it can measure. The first number of the first is the energy.</summary>
    internal abstract IEnumerable<IObservable> Observables(RunPlan plan);

    internal abstract ISampler CreateSampler(RunPlan plan);

    /// <summary>Whether the given start decides all of the fermions' motion, so that every seed gives the same run.</summary>
    internal virtual bool IgnoresSeed(RunSettings settings) => false;

    /// <summary>Whether these replicas may be cut into batches, whose scatter then gives the error bars.</summary>
    internal abstract bool MayCut(IReadOnlyList<Batch> replicas);

    /// <summary>With the remedy; null if the point has converged.</summary>
    internal abstract string? WhyNotConverged(Mixing mixing, RunSettings resolved);

    /// <summary>Whether the errors of a converged point can measure a distance from the reference.</summary>
    internal abstract bool HasSoundErrors(Averages averages);

    /// <summary>The biases that it is known to have at this point.</summary>
    internal abstract IEnumerable<Warning> Biases(RunSettings settings, Averages averages, PairShift shift);

    /// <summary>What to try when the averages miss their reference, and no bias explains it.</summary>
    internal abstract string RemedyForDisagreement(FermionSystem system);
}
