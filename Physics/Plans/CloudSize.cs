using System.Numerics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Plans;

/// <summary>A rough size of a system's cloud, known before any run.</summary>
/// <param name="Swelling">The factor by which the forces stretch the free gas.</param>
/// <param name="Radius">The root mean square radius, in oscillator lengths.</param>
internal readonly record struct CloudSize(double Swelling, double Radius)
{
    /// <summary>Finds the stretch of the free gas that has the lowest energy, with its pairs counted as in a Gaussian cloud.</summary>
    public static CloudSize Of(FermionSystem system, double temperature)
    {
        // By the virial theorem, a free fermion's ⟨r²⟩ is its energy.
        double idealEnergy = new FreeGas(system).Energy(temperature), squaredRadius = idealEnergy / system.Fermions;
        double pairs = 0.5 * system.Fermions * (system.Fermions - 1);
        var batch = new ElementBatch(system.Dimensions, Lanes.Count);
        Action<ElementBatch>[] forces = ElementBatch.LoopsOf(system.Trap.OnPackets(system.ActiveForces));

        double EnergyAt(double stretch)
        {
            Elements element = batch[0];
            element[Part.Prefactor] = Complex.One;
            element[Part.Width] = (Complex)(4 * stretch * stretch * squaredRadius / system.Dimensions);
            batch.Apply(forces, Lanes.Count);
            double oscillator = 0.5 * idealEnergy * (stretch * stretch + 1 / (stretch * stretch));
            return oscillator + pairs * element[Part.Value].Re[0];
        }

        // The stretches that are tried run from 0.3 to 16 in steps of 5 %.
        double swelling = Enumerable.Range(-24, 80).Select(step => Math.Exp(0.05 * step)).MinBy(EnergyAt);
        return new(swelling, swelling * Math.Sqrt(squaredRadius));
    }

    /// <summary>How strongly all other fermions attract one: N − 1 times the wells' area along a line.</summary>
    public static double Attraction(FermionSystem system) => system.ActiveForces.Sum(WellArea) * (system.Fermions - 1);

    // A well counts up to one oscillator length across, since the cloud is no wider.
    private static double WellArea(IForce force) =>
        Math.Max(0, -force.ContactStrength) + Math.Max(0, -force.Height) * Math.Min(Math.Sqrt(Math.PI) * force.Range, 1);
}
