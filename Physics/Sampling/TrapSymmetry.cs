using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Sampling;

/// <summary>The turns and mirrorings that leave a trap without a field as it is.</summary>
internal static class TrapSymmetry
{
    /// <summary>Moves all fermions by one of them, each with the same chance.</summary>
    /// <remarks>
    /// Axis after axis is mirrored into a random direction within the space of itself and the earlier ones, which gives a uniform
    /// rotation or reflection. An axis of a stretched trap can only go into itself or its opposite.
    /// </remarks>
    public static void ApplyAtRandom(Trap trap, Span<float> positions, ref RandomStream random)
    {
        Span<double> space = stackalloc double[trap.Dimensions];
        for (int axis = 0; axis < trap.Dimensions; axis++)
        {
            int first = trap.IsRound ? 0 : axis;
            Span<double> normal = space[first..(axis + 1)];
            random.OnSphere(radius: 1, normal);

            // The mirror's normal is that direction less the axis, and has this squared length.
            normal[^1] -= 1;
            double squared = -2 * normal[^1];
            for (int at = first; squared > 0 && at < positions.Length; at += trap.Dimensions)
            {
                Mirror(positions.Slice(at, normal.Length), normal, squared);
            }
        }
    }

    private static void Mirror(Span<float> point, ReadOnlySpan<double> normal, double squaredLength)
    {
        double along = 0;
        for (int axis = 0; axis < point.Length; axis++)
        {
            along += point[axis] * normal[axis];
        }

        for (int axis = 0; axis < point.Length; axis++)
        {
            point[axis] -= (float)(2 * along / squaredLength * normal[axis]);
        }
    }
}
