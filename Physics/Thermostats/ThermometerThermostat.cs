using OrleansThermostat.Physics.Integration;

namespace OrleansThermostat.Physics.Thermostats;

/// <summary>Schnack's thermostat: one trajectory, sampled at fixed times. The feedback is part of its equations of motion.</summary>
/// <remarks>With a gain of 0 this is plain real-time dynamics.</remarks>
internal sealed class ThermometerThermostat(Integrator integrator) : IThermostat
{
    private const double FirstStep = 1e-3;

    public bool TryStart() => integrator.TryStart(FirstStep);

    /// <summary>7.3 samples a cycle: no whole number, so that the samples see every phase of the trap's period.</summary>
    public double LengthAt(long sample) => 10 * sample / 73.0;

    public Progress AdvanceTo(long sample, CancellationToken stop) => integrator.AdvanceTo(TimeAt(LengthAt(sample)), stop);

    public double TimeAt(double length) => length * Math.Tau;
}
