using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Physics.Plans;

/// <summary>The plain guide has no pair factor, so the steps of its walkers must resolve each force.</summary>
internal static class PlainGuide
{
    /// <summary>The longest step h at which a walker, which moves by about √h, takes several to cross the force.</summary>
    /// <remarks>A contact force sets no limit, because it weighs a step of any length exactly.</remarks>
    public static double LongestStep(IForce force) => force.HasNoRange ? double.PositiveInfinity : 0.07 * force.Range * force.Range;
}
