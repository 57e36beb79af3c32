using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Methods;

/// <summary>What a method's run lengths count, and all that follows from that.</summary>
/// <param name="Unit">As the library names it.</param>
/// <param name="Name">In the plural.</param>
/// <param name="AxisTitle">For a figure of a run's course.</param>
/// <param name="Resolution">The step in which a length grows; 0 if it grows smoothly.</param>
/// <param name="FirstCheck">The averaged length at which a target error is first tested.</param>
internal sealed record RunLength(LengthUnit Unit, string Name, string AxisTitle, double Resolution, double FirstCheck)
{
    public static RunLength Cycles { get; } = new(LengthUnit.Cycles, "cycles", "time (cycles of the trap)", Resolution: 0, FirstCheck: 64);

    public static RunLength Samples { get; } = new(LengthUnit.Samples, "samples", "sample", Resolution: 1, FirstCheck: 128);

    /// <summary>What warnings and study files call it.</summary>
    public string Key => $"run.{Name}";

    /// <summary>Of two lengths, the one in this unit.</summary>
    public double Choose(double cycles, double samples) => Unit == LengthUnit.Cycles ? cycles : samples;

    /// <summary>The periods of the trap that a length stands for; null where no real time passes.</summary>
    public double? InCycles(double? length) => Unit == LengthUnit.Cycles ? length : null;
}
