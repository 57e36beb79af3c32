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

// This part of Method is all that the rest of the product asks of a way of sampling trapped fermions. Each method is one class in the
// folder Methods that answers it, so that no other code needs to know which method it serves.
//
// A point is one system at one temperature, and its replicas are runs that differ only in their seeds. The members stand in the order
// of a point's life: its settings are checked and completed, they become a plan, the plan is run, and the averages are judged.
public abstract partial class Method
{
    // 1. Settings. A RunSettings is what the user asks for, and null in it stands for a default.

    /// <summary>What the length of its runs counts: cycles of real time, or samples.</summary>
    internal abstract RunLength Length { get; }

    /// <summary>The settings that it reads and that some other method ignores.</summary>
    internal abstract IReadOnlyList<SettingName> OwnSettings { get; }

    /// <summary>Whether it reads this setting. One that no method lists as its own is read by all.</summary>
    internal bool Takes(SettingName setting) => OwnSettings.Contains(setting) || !All.Any(other => other.OwnSettings.Contains(setting));

    /// <summary>Whether it takes a temperature of 0.</summary>
    internal virtual bool FindsGroundStates => false;

    /// <summary>Why it cannot run these settings, with the remedies. The ranges that hold for every method are checked elsewhere.</summary>
    internal virtual IEnumerable<Problem> ProblemsWith(RunSettings settings) => [];

    /// <summary>The thermometer, which is a second system of packets coupled to the fermions; null where none takes part.</summary>
    internal virtual Thermometer? ThermometerOf(RunSettings settings) => null;

    /// <summary>Fills in the defaults, and keeps what was given. This is what the library's users get from RunSettings.</summary>
    /// <remarks>
    /// Every stored plan has the numerics, the burn-in and the label width, which is that of the Gaussian packets that a Markov chain
    /// draws. So every method must fill in those three, even if it does not read them.
    /// </remarks>
    internal abstract RunSettings WithDefaults(RunSettings settings, Defaults defaults);

    /// <summary>Fills in the defaults and switches the thermometer off. A plan is made from this result.</summary>
    /// <remarks>A method that overrides <see cref="ThermometerOf"/> must override this too, and keep its thermometer.</remarks>
    internal virtual RunSettings Resolve(RunSettings settings, Defaults defaults) =>
        WithDefaults(settings, defaults) with { Thermometer = settings.Thermometer with { Packets = 0, Gain = 0 }, StartThermometer = [] };

    // 2. The plan. It leaves nothing open and is stored, so that a later change of a default cannot alter a run.

    /// <summary>Makes the plan, but for its list of observables, which the caller takes from <see cref="Observables"/>.</summary>
    /// <param name="resolved">What <see cref="Resolve"/> gave.</param>
    /// <param name="defaults">The same defaults as there.</param>
    internal abstract RunPlan Plan(RunSettings resolved, Defaults defaults);

    /// <summary>Roughly how long one cycle or sample takes, for the forecast of a sweep's time.</summary>
    internal abstract RoughCost CostOf(RunSettings resolved);

    /// <summary>The names of the results that the outputs expect of such a run, even before it has a sample.</summary>
    internal abstract IEnumerable<string> ResultsOf(RunSettings settings);

    /// <summary>The observables that it offers. Each records some numbers of every sample, and turns their means into results.</summary>
    /// <remarks>The first observable must record the energy as its first number, since convergence is judged by that.</remarks>
    internal abstract IEnumerable<IObservable> Observables(RunPlan plan);

    // 3. The run.

    /// <summary>Builds what gives one run its samples.</summary>
    internal abstract ISampler CreateSampler(RunPlan plan);

    // 4. Error bars. They come from the scatter between batches of samples.

    /// <summary>Whether the given start decides the whole run. All replicas are then copies, and must count as one.</summary>
    internal virtual bool IgnoresSeed(RunSettings settings) => false;

    /// <summary>Whether these replicas may be cut into shorter batches. If not, each is one batch.</summary>
    internal abstract bool MayCut(IReadOnlyList<Batch> replicas);

    /// <summary>Why a point whose runs have mixed like this has not converged, with the remedy; null if it has.</summary>
    internal abstract string? WhyNotConverged(Mixing mixing, RunSettings resolved);

    // 5. The verdict. It holds the averages against a reference: the exact canonical values, where they are known.

    /// <summary>Why its averages belong to no canonical ensemble, and so have no reference; null if they should match one.</summary>
    internal virtual string? WhyNoReference => null;

    /// <summary>Whether the error bars of a converged point are fit to measure its distance from the reference.</summary>
    internal abstract bool HasSoundErrors(Averages averages);

    /// <summary>Warnings of the biases that it is known to have at this point.</summary>
    /// <param name="settings">Those of any of the point's replicas.</param>
    /// <param name="averages">The point's averages.</param>
    /// <param name="shift">How far the forces move the lowest level of two fermions, which measures their strength.</param>
    internal abstract IEnumerable<Warning> Biases(RunSettings settings, Averages averages, PairShift shift);

    /// <summary>The sizes of its biases at this point, which are mostly too small to warn of; null where none is known.</summary>
    /// <inheritdoc cref="Biases" path="/param[@name!='averages']"/>
    internal virtual BiasSizes? BiasSizesAt(RunSettings settings, PairShift shift) => null;

    /// <summary>What the user should try when the averages miss their reference, and no known bias explains it.</summary>
    internal abstract string RemedyForDisagreement(FermionSystem system);
}
