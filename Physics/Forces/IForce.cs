using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>A force between every two fermions, in oscillator units. The forces of a system add.</summary>
/// <remarks>
/// A force states facts about its potential V(r). The walks, the exact solvers and the defaults decide from those facts, and know no
/// force by its type.
/// </remarks>
public interface IForce
{
    /// <summary>The pair's energy at a distance, in ħω.</summary>
    double Potential(double distance);

    /// <summary>Whether its strength is 0, so that it can be left out.</summary>
    internal bool IsZero { get; }

    /// <summary>The distance over which V falls off. It is 0 for a contact force, and infinite for a force with a tail.</summary>
    internal double Range { get; }

    /// <summary>V(0) of a force that is a hill or a well; 0 for any other.</summary>
    internal double Height => 0;

    /// <summary>g of a force that is g δ(x); 0 for any other.</summary>
    internal double ContactStrength => 0;

    /// <summary>The coefficient of 1/r in V at short distances, which a walk cancels in its guide.</summary>
    internal double Singularity => 0;

    /// <summary>The coefficient of 1/r in V at long distances.</summary>
    internal double Tail => 0;

    /// <summary>z of a tail that is λ/√(r² + z²) at all distances; 0 for any other force.</summary>
    internal double Thickness => 0;

    /// <summary>Whether it acts only where two fermions meet: never within a species, and on a walk through its factor alone.</summary>
    internal bool HasNoRange => ContactStrength != 0;

    /// <summary>Its numbers, by the symbols that labels give them.</summary>
    internal ForceParameter[] Parameters { get; }

    /// <summary>The setting that a problem with it is laid to.</summary>
    internal SettingName Setting { get; }

    /// <summary>The same force as Gaussian packets feel it, in terms that add.</summary>
    /// <param name="dimensions">Of the trap.</param>
    /// <param name="widths">Those of each packet: 1, or one for each axis.</param>
    internal IEnumerable<IPacketForce> OnPackets(int dimensions, int widths);

    /// <summary>The force whose potential is this share of V.</summary>
    internal IForce Times(double share);

    /// <summary>The same force in the oscillator units of a trap whose frequency is higher by this factor.</summary>
    internal IForce InTrapStifferBy(double factor);

    /// <summary>Why the force makes no sense in a trap of these dimensions; null where it does.</summary>
    internal Problem? ProblemIn(int dimensions);

    /// <summary>The sum of <see cref="Potential(double)"/> over pairs, for one walker in each lane.</summary>
    internal T Potential<T>(ReadOnlySpan<T> squaredDistances)
        where T : unmanaged, ILanes<T>;

    /// <summary>For a force without range: its exact weight for a step in which unlike pairs change their signed distances.</summary>
    internal T StepFactor<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, double step)
        where T : unmanaged, ILanes<T> => 1;
}

/// <summary>One number of a force, as the outputs name it, in the oscillator units ħω and ℓ.</summary>
internal readonly record struct ForceParameter(string Symbol, double Value, string Unit);
