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
    /// <summary>The size in a round trap.</summary>
    public static CloudSize Of(FermionSystem system, double temperature) => OfEachWidth(system, temperature)[0];

    /// <summary>Finds the stretch of the free gas that has the lowest energy, with its pairs counted as in a Gaussian cloud.</summary>
    /// <returns>One size for a round trap, and else that along each axis.</returns>
    public static CloudSize[] OfEachWidth(FermionSystem system, double temperature)
    {
        // By the virial theorem, the free fermions' energy on an axis is ω²⟨Σx²⟩.
        var gas = new FreeGas(system);
        double[] omegas = system.Trap.Frequencies, squares = [.. omegas.Select((_, width) => gas.Squares(temperature, width))];
        double pairs = 0.5 * system.Fermions * (system.Fermions - 1), axes = system.Dimensions / omegas.Length;
        var batch = new ElementBatch(system.Dimensions, omegas.Length);
        Action<ElementBatch>[] forces = ElementBatch.LoopsOf(system.Trap.OnPackets(system.ActiveForces));

        double EnergyAt(double[] stretches)
        {
            Elements element = batch[0];
            element[Part.Prefactor] = Complex.One;
            double oscillator = 0;
            foreach ((int width, double stretch) in stretches.Index())
            {
                Elements own = element.OfWidth(width);
                own[Part.Width] = (Complex)(4 * stretch * stretch * (squares[width] / system.Fermions) / axes);
                oscillator += 0.5 * omegas[width] * omegas[width] * squares[width] * (stretch * stretch + 1 / (stretch * stretch));
            }

            batch.Apply(forces, Lanes.Count);
            return oscillator + pairs * element[Part.Value].Re[0];
        }

        // The stretches that are tried run from 0.3 to 16 in steps of 5 %. Several axes take turns.
        double[] best = [.. omegas.Select(_ => 1.0)];
        for (int turn = 0; turn < omegas.Length * omegas.Length; turn++)
        {
            int width = turn % omegas.Length;
            best = Enumerable.Range(-24, 80).Select(double[] (step) => [.. best[..width], Math.Exp(0.05 * step), .. best[(width + 1)..]])
                .MinBy(EnergyAt)!;
        }

        return [.. best.Zip(squares, (swelling, square) => new CloudSize(swelling, swelling * Math.Sqrt(square / system.Fermions)))];
    }

    /// <summary>How strongly all other fermions attract one: N − 1 times the wells' area along a line.</summary>
    public static double Attraction(FermionSystem system) => system.ActiveForces.Sum(WellArea) * (system.Fermions - 1);

    // A well counts up to one oscillator length across, since the cloud is no wider.
    private static double WellArea(IForce force) =>
        Math.Max(0, -force.ContactStrength) + Math.Max(0, -force.Height) * Math.Min(Math.Sqrt(Math.PI) * force.Range, 1);
}
