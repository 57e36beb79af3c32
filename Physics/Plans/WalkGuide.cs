namespace OrleansThermostat.Physics.Plans;

/// <summary>What guides the walk of the method <c>correlated</c>.</summary>
public enum WalkGuide
{
    /// <summary>The determinant that the true force has cooled. It corrects the energy and positions, up to λ ≈ 1.</summary>
    Plain = 0,

    /// <summary>
    /// A determinant cooled by a softened force, times a pair factor. It reaches strong forces, and corrects all results.
    /// </summary>
    Soft = 1,
}
