using System.Numerics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Observables;

/// <summary>
/// A rough size of the cloud, known before a run, for the grids of its observables. Stored sums rely on it: do not refine it.
/// </summary>
/// <param name="Swelling">The factor by which the forces stretch the free gas.</param>
/// <param name="Radius">The root mean square radius.</param>
internal readonly record struct CloudSize(double Swelling, double Radius)
{
    /// <summary>The stretch of the free gas that has the lowest energy, its pairs counted as in a Gaussian cloud.</summary>
    public static CloudSize Of(RunSettings settings)
    {
        FermionSystem system = settings.System;
        double energy = new FreeGas(system).Energy(settings.Temperature), squaredRadius = energy / system.Fermions;
        double pairs = 0.5 * system.Fermions * (system.Fermions - 1);
        var batch = new ElementBatch(system.Dimensions, Lanes.Count);
        Action<ElementBatch>[] forces = ElementBatch.LoopsOf(system.ActiveForces);
        double Energy(double stretch)
        {
            Elements element = batch[0];
            element[Part.Prefactor] = Complex.One;
            element[Part.Width] = (Complex)(4 * stretch * stretch * squaredRadius / system.Dimensions);
            batch.Apply(forces, Lanes.Count);
            return 0.5 * energy * (stretch * stretch + 1 / (stretch * stretch)) + pairs * element[Part.Value].Re[0];
        }

        double swelling = Enumerable.Range(-24, 80).Select(step => Math.Exp(0.05 * step)).MinBy(Energy);
        return new(swelling, swelling * Math.Sqrt(squaredRadius));
    }
}
