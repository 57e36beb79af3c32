using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>A force between every two fermions, in oscillator units. The forces of a system add.</summary>
public interface IForce
{
    /// <summary>The pair's energy at a distance, in ħω.</summary>
    double Potential(double distance);

    /// <summary>The longest step in imaginary time at which a random walk still follows the force.</summary>
    internal double LongestWalkStep { get; }

    /// <summary>Whether it acts only where two fermions meet: never within a species, and on a walk through its factor alone.</summary>
    internal bool HasNoRange => false;

    /// <summary>The coefficient of 1/r in the potential at short distances, which a walk cancels in its guide.</summary>
    internal double Singularity => 0;

    /// <summary>Roughly the area of its well along a line, up to an oscillator length across; 0 if it repels.</summary>
    internal double Attraction => 0;

    /// <summary>False where the force changes nothing, so that it can be left out.</summary>
    internal bool ActsIn(FermionSystem system);

    /// <summary>Why the force makes no sense in this system, with the remedy; null where it does.</summary>
    internal string? ProblemIn(FermionSystem system);

    /// <summary>Enters its element between packets, with the slopes in q and w, for each element of the batch.</summary>
    internal void AddElements<T>(ElementBatch batch)
        where T : unmanaged, ILanes<T>;

    /// <summary>The sum of <see cref="Potential(double)"/> over pairs, for one walker in each lane.</summary>
    internal T Potential<T>(ReadOnlySpan<T> squaredDistances)
        where T : unmanaged, ILanes<T>;

    /// <summary>For a force without range: its exact weight for a step in which unlike pairs change their signed distances.</summary>
    internal T StepFactor<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, double step)
        where T : unmanaged, ILanes<T> => 1;
}
