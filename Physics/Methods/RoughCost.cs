using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Methods;

/// <summary>What a cycle or a sample costs, to an order of magnitude: enough to weigh points and to spot a long sweep.</summary>
/// <param name="Seconds">On average.</param>
/// <param name="Round">The samples in which a run does each kind of its work once; 0 if it does all kinds all the time.</param>
internal readonly record struct RoughCost(double Seconds, int Round)
{
    /// <summary>The metric costs N³, and beyond the paper's short-ranged force the pair elements cost N⁴.</summary>
    public static double SecondsOfADerivative(FermionSystem system)
    {
        double metric = 1e-6 * (0.3 + 0.7 * system.Dimensions * system.Species.Sum(count => Math.Pow(count / 4.0, 3)));
        double pairs = system.Species.Sum(count => count * count);
        double ofAnElement = system.IsPapers ? 0 : system.ActiveForces.Sum(force => force.Tail != 0 ? 4e-9 : 2e-9);
        return system.Trap.Widths * (metric + ofAnElement * pairs * pairs);
    }

    /// <summary>One walker's step costs N² for its pairs, and the cube of each species for its determinants.</summary>
    /// <remarks>Its random numbers and its weight cost as much as 13 pairs, which is most of the step of a few fermions.</remarks>
    public static double SecondsOfAWalkersStep(FermionSystem system) =>
        3.5e-9 * (13 + system.Fermions * system.Fermions + system.Species.Sum(count => Math.Pow(count, 3)) / 4);
}
