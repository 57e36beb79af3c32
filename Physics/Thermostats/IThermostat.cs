using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Observables;

namespace OrleansThermostat.Physics.Thermostats;

/// <summary>Moves the packets from one sample to the next. It drives the run's integrator.</summary>
internal interface IThermostat
{
    /// <summary>Starts from the integrator's state. False when that is no Slater determinant.</summary>
    bool TryStart();

    /// <summary>The run's length at a sample.</summary>
    double LengthAt(long sample);

    /// <summary>Moves on to a sample, counted from 1; after <see cref="Progress.Stopped"/> the same call continues the work.</summary>
    /// <remarks>Arriving leaves the equations of motion evaluated at the sample.</remarks>
    Progress AdvanceTo(long sample, CancellationToken stop);

    /// <summary>The integrator's time when the run has this length, which may lie between two samples.</summary>
    double TimeAt(double length);

    /// <summary>Tells the observables how the sample at which it has just arrived came about.</summary>
    void Describe(Sample sample)
    {
    }

    /// <summary>Stores what decides its future, beyond the integrator's state.</summary>
    void Write(BinaryWriter writer)
    {
    }

    void Read(BinaryReader reader)
    {
    }
}
