using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Forces;

/// <summary>A force between every two fermions, in oscillator units. The forces of a system add.</summary>
public interface IForce
{
    /// <summary>The pair's energy at a distance, in ħω.</summary>
    double Potential(double distance);

    /// <summary>The longest step in imaginary time at which a random walk still follows the force.</summary>
    internal double LongestWalkStep { get; }

    /// <summary>False where the force changes nothing, so that it can be left out.</summary>
    internal bool ActsIn(FermionSystem system);

    /// <summary>Why the force makes no sense in this system, with the remedy; null where it does.</summary>
    internal string? ProblemIn(FermionSystem system);
}
