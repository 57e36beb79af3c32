using System.Numerics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Compatibility;

/// <summary>The defaults of stored formats 1 and 2. Those kept no plan, so their sums rely on every number here: change none.</summary>
internal class Format2Defaults : Defaults
{
    private static readonly string[] Observables =
    [
        "energies", "occupations", "density", "mean_squared_radius", "acceptance", "correlated_energy", "species_occupations",
        "pair_distances.like", "pair_distances.unlike", "conditional_density",
    ];

    public override int Format => 2;

    public override NumericalSettings RealTimeNumerics { get; } = new(Tolerance: 1e-6, Barrier: 1e-4, MetricShift: 1e-4);

    public override double RealTimeBurnIn => 0;

    public override double ChainBurnIn => 50;

    public override double CollapseWidth => 1;

    public override WalkGuide Guide => WalkGuide.Plain;

    public override bool CorrelatedFreeEnergy => false;

    public override double CorrelatedWidth => 0.5;

    // The barrier's bias grows with the filled shells, so larger free gases cool against a lower one. A force cannot have that:
    // its rounding errors grow as (Tr O)², and from 1e-8 down they bring 24 weakly coupled electrons to a crawl.
    // A large self-bound cluster has energies of its own, far above ħω, and needs a higher one for the same reason.
    public override NumericalSettings CoolingNumerics(FermionSystem system)
    {
        double binding = system.ActiveForces.Sum(WellArea) * (system.Fermions - 1) / 50;
        double factor = binding > 1 ? Math.Min(binding * binding, 100) : 1;
        return new(Tolerance: 1e-5, Barrier: system.IsPapers ? 1e-6 : system.IsFree ? 1e-9 : factor * 1e-6, MetricShift: 1e-5);
    }

    public override double Gain(double temperature) => 0.0025 / temperature;

    public override double WalkStep(FermionSystem system) => system.IsFree ? 0.025 : Math.Clamp(LongestWalkStep(system), 1e-3, 0.025);

    public override int WalkPairs(FermionSystem system, double temperature) =>
        WalkSchedule.InWholeVectors(Math.Clamp(system.Fermions / temperature, 16, 1024));

    // Balances the walk's noise with the chain's. Unlike fermions meet, which makes a walk far noisier.
    public override int WalkEvery(FermionSystem system, double temperature) =>
        (int)Math.Clamp((system.Species.Count > 1 ? 4 : 20) * temperature * temperature, 1, 100);

    public override WalkSchedule Schedule(FermionSystem system, double temperature, double longestStep, int pairs, int every)
    {
        const int FewestSteps = 10;

        // The weight that carries a sample to a temperature a fraction δ away scatters by δ√C in its logarithm.
        double difference = Math.Min(0.2, 0.6 / Math.Sqrt(new FreeGas(system).HeatCapacity(temperature))), time = 0.5 / temperature;
        int steps = (int)Math.Max(FewestSteps, Math.Ceiling(Math.Max(time / longestStep, 1 / difference) - 1e-9));

        // Functions of position need a walk of their own, but get many positions from each.
        return new(steps, Shift: (int)Math.Round(difference * steps), time / steps, pairs, every, PositionsEvery: 4);
    }

    // No sweep of these formats has the soft guide.
    public override SoftGuideDefaults SoftGuide(FermionSystem system, double temperature) => new Format3SoftGuide(system, temperature);

    public override Grids Grids(FermionSystem system, double temperature, IReadOnlyList<Packet> start, double overheating)
    {
        double hottestPacket = start
            .Select(packet => Enumerable.Range(0, system.Dimensions).Sum(axis => packet.Along(axis).OscillatorEnergy(mass: 1, omega: 1)))
            .DefaultIfEmpty().Max();
        double hottest = Math.Clamp(hottestPacket / 8, temperature, 100), covered = overheating * hottest + 1.5;
        (double swelling, double radius) = system.IsPapers ? (1, 0) : CloudSize(system, temperature);
        double fermiEnergy = system.Trap.FermiShell(system.Species.Max()) + 1;

        // A stretched or squeezed cloud has its fastest or its farthest fermions in higher shells.
        double squeezing = Math.Max(swelling * swelling, 1 / (swelling * swelling)) - 1;
        int levels = system.IsPapers
            ? new IdealGas(system.Fermions).LevelsHolding(covered, rest: 1e-5)
            : (int)Math.Min(
                new FreeGas(system).ShellsHolding(covered, rest: 1e-5) + 2 * squeezing * (fermiEnergy + hottest),
                8000 / (system.Species.Count > 1 ? system.Species.Count + 1 : 1));
        return new(
            levels,
            DensityPoints: system.Dimensions == 1 ? 49 + 8 * system.Species.Max() : 65,
            DensityExtent: Math.Max(swelling, 1) * Math.Sqrt(2 * fermiEnergy) + 4.5 * Math.Sqrt(hottest + 0.5),
            DistanceBins: 64,
            radius,
            CloudRows: 16);
    }

    // In the paper's system a sample is so cheap that a draw for each would show.
    public override int DrawEvery(FermionSystem system) => system.IsPapers ? 8 : 1;

    // No sweep of these formats has a free energy. When warm, cooling takes most of the time, and the energy is the noisier result.
    public override int ReferenceEvery(double temperature, int walkEvery) => temperature < 0.6 ? 2 : 8;

    public override IEnumerable<string> Recorded(IEnumerable<string> offered) => Observables.Intersect(offered);

    /// <summary>The longest step at which a walker takes several to cross each of the system's forces.</summary>
    private static double LongestWalkStep(FermionSystem system) =>
        system.ActiveForces.Min(force => force is GaussianForce { Range: var range } ? 0.07 * range * range : double.PositiveInfinity);

    /// <summary>Roughly the area of an attraction along a line, up to an oscillator length across.</summary>
    protected static double WellArea(IForce force) => force switch
    {
        ContactForce contact => Math.Max(0, -contact.Strength),
        GaussianForce gaussian => Math.Max(0, -gaussian.Strength) * Math.Min(Math.Sqrt(Math.PI) * gaussian.Range, 1),
        _ => 0,
    };

    /// <summary>
    /// The stretch of the free gas that has the lowest energy, its pairs counted as in a Gaussian cloud, and its root mean square radius.
    /// </summary>
    private static (double Swelling, double Radius) CloudSize(FermionSystem system, double temperature)
    {
        double energy = new FreeGas(system).Energy(temperature), squaredRadius = energy / system.Fermions;
        double pairs = 0.5 * system.Fermions * (system.Fermions - 1);
        var batch = new ElementBatch(system.Dimensions, widths: 1);
        Action<ElementBatch>[] forces = ElementBatch.LoopsOf(system.Trap.OnPackets(system.ActiveForces));
        double Energy(double stretch)
        {
            Elements element = batch[0];
            element[Part.Prefactor] = Complex.One;
            element[Part.Width] = (Complex)(4 * stretch * stretch * squaredRadius / system.Dimensions);
            batch.Apply(forces, Lanes.Count);
            return 0.5 * energy * (stretch * stretch + 1 / (stretch * stretch)) + pairs * element[Part.Value].Re[0];
        }

        double swelling = Enumerable.Range(-24, 80).Select(step => Math.Exp(0.05 * step)).MinBy(Energy);
        return (swelling, swelling * Math.Sqrt(squaredRadius));
    }
}
