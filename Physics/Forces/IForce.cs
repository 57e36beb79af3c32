using OrleansThermostat.Physics.Problems;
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

    /// <summary>Whether its strength is 0, so that it can be left out.</summary>
    internal bool IsZero { get; }

    /// <summary>Its numbers, by the symbols that labels give them.</summary>
    internal (string Symbol, double Value)[] Parameters { get; }

    /// <summary>The setting that a problem with it is laid to.</summary>
    internal SettingName Setting { get; }

    /// <summary>The time of one element between packets, to an order of magnitude.</summary>
    internal double SecondsPerElement => 2e-9;

    /// <summary>The same force in the oscillator units of a trap whose frequency is higher by this factor.</summary>
    internal IForce InTrapStifferBy(double factor);

    /// <summary>Why the force makes no sense in a trap of these dimensions; null where it does.</summary>
    internal Problem? ProblemIn(int dimensions);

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
