using OrleansThermostat.Physics.Integration;

namespace OrleansThermostat.Physics.Thermostats;

/// <summary>Moves the packets from one sample to the next. All of its state is in the integrator that it drives.</summary>
internal interface IThermostat
{
    /// <summary>The run's length at a sample.</summary>
    double LengthAt(long sample);

    /// <summary>Moves on to a sample, counted from 1; after <see cref="Progress.Stopped"/> the same call continues the work.</summary>
    /// <remarks>Arriving leaves the equations of motion evaluated at the sample.</remarks>
    Progress AdvanceTo(long sample, CancellationToken stop);

    /// <summary>The integrator's time when the run has this length, which may lie between two samples.</summary>
    double TimeAt(double length);
}
