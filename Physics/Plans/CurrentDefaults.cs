using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Plans;

/// <summary>The defaults of new runs. Earlier formats have frozen copies, so a change here reaches no stored sweep of theirs.</summary>
internal sealed class CurrentDefaults : Defaults
{
    /// <summary>The temperature, in ħω, from which the defaults count a gas as warm.</summary>
    public const double Warm = 0.6;

    private const double UsualPlainStep = 0.025;

    public override int Format => StoredFormat.Newest;

    public override NumericalSettings RealTimeNumerics { get; } = new(Tolerance: 1e-6, Barrier: 1e-4, MetricShift: 1e-4);

    public override double RealTimeBurnIn => 0;

    public override double ChainBurnIn => 50;

    public override double CollapseWidth => 1;

    public override WalkGuide Guide => WalkGuide.Soft;

    public override bool CorrelatedFreeEnergy => true;

    public override double CorrelatedWidth => 0.5;

    /// <summary>The fraction δ by which a sample can be carried to another temperature: its weight's logarithm scatters by δ√C.</summary>
    public static double WidestReweighting(FermionSystem system, double temperature) =>
        0.6 / Math.Sqrt(new FreeGas(system).HeatCapacity(temperature));

    /// <summary>A step must resolve the stiffest axis.</summary>
    public static double LongestStepIn(Trap trap) => 0.15 / trap.Frequencies.Max();

    // In a stretched trap a field turns the axes of any packet but a coherent one, which packets with one α for each axis cannot follow.
    // The width also moves the bias under a force, so there it leaves that of a round trap by degrees, and is 1 from an aspect of 1.5.
    public override double WidthIn(FermionSystem system, double ofTheGuide) => system.Trap is { IsRound: false, HasField: true }
        ? double.Lerp(ofTheGuide, 1, system.IsFree ? 1 : Math.Min(1, 2 * (system.Trap.Aspect - 1)))
        : ofTheGuide;

    public override NumericalSettings CoolingNumerics(FermionSystem system) =>
        new(Tolerance: 1e-5, Barrier: CoolingBarrier(system), MetricShift: 1e-5);

    public override double Gain(double temperature) => Thermometer.DefaultGain(temperature);

    public override double WalkStep(FermionSystem system) =>
        system.IsFree ? Math.Min(UsualPlainStep, LongestStepIn(system.Trap))
        : Math.Clamp(system.ActiveForces.Min(PlainGuide.LongestStep), 1e-3, UsualPlainStep);

    public override int WalkPairs(FermionSystem system, double temperature) =>
        WalkSchedule.InWholeVectors(Math.Clamp(system.Fermions / temperature, 16, 1024));

    // This balances the walk's noise with the chain's. Unlike fermions meet, which makes a walk far noisier.
    public override int WalkEvery(FermionSystem system, double temperature) =>
        (int)Math.Clamp((system.Species.Count > 1 ? 4 : 20) * temperature * temperature, 1, 100);

    public override WalkSchedule Schedule(FermionSystem system, double temperature, double longestStep, int pairs, int every)
    {
        const int FewestSteps = 10;

        // The colder and the hotter walk differ from the cooling time by the fraction δ, which must be at least one step.
        double difference = Math.Min(0.2, WidestReweighting(system, temperature));
        double time = 0.5 / temperature;
        double stepsNeeded = Math.Max(time / longestStep, 1 / difference);
        int steps = (int)Math.Max(FewestSteps, Math.Ceiling(stepsNeeded - 1e-9));

        // Functions of position need a walk of their own, but get many positions from each.
        return new(steps, Shift: (int)Math.Round(difference * steps), time / steps, pairs, every, PositionsEvery: 4);
    }

    public override SoftGuideDefaults SoftGuide(FermionSystem system, double temperature) => new SoftGuideTuning(system, temperature);

    public override Grids Grids(FermionSystem system, double temperature, IReadOnlyList<Packet> start, double overheating) =>
        GridSizing.For(system, temperature, start, overheating);

    // In the paper's system a sample is so cheap that a draw for each would show.
    public override int DrawEvery(FermionSystem system) => system.IsPapers ? 8 : 1;

    // When warm, or where walks are rare, cooling takes most of the time, and the energy is the noisier result.
    public override int ReferenceEvery(double temperature, int walkEvery) => temperature < Warm ? Math.Min(2 * walkEvery, 16) : 8;

    public override IEnumerable<string> Recorded(IEnumerable<string> offered) => offered;

    private static double CoolingBarrier(FermionSystem system)
    {
        const double Usual = 1e-6;
        if (system.IsPapers)
        {
            return Usual;
        }

        // The barrier's bias grows with the filled shells, so larger free gases cool against a lower one. A force cannot have that:
        // its rounding errors grow as (Tr O)², and from 1e-8 down they bring 24 weakly coupled electrons to a crawl.
        if (system.IsFree)
        {
            return 1e-9;
        }

        // A large self-bound cluster has energies of its own, far above ħω, and needs a higher one for the same reason.
        double binding = CloudSize.Attraction(system) / 50;
        return Math.Clamp(binding * binding, 1, 100) * Usual;
    }
}
