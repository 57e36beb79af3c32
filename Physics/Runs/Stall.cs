using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Thermostats;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Runs;

/// <summary>Tells from a run's last good state why it stalled, and what to change.</summary>
internal static class Stall
{
    private const double NearlySingularTrace = 3e3;

    public static string Explain(RunSettings settings, double length, EquationsOfMotion equations)
    {
        string place = settings.Method.LengthUnit == LengthUnit.Cycles
            ? Invariant($"{length:0.##} cycles")
            : Invariant($"{length:0} samples");
        return $"The step size collapsed after {place}: {Cause(settings, equations)}";
    }

    private static string Cause(RunSettings settings, EquationsOfMotion equations)
    {
        NumericalSettings numerics = settings.Dynamics.Numerics;
        double trace = equations.InverseOverlapTrace;
        if (!(trace < NearlySingularTrace))
        {
            return Invariant($"the packets became nearly linearly dependent (Tr S^-1 = {trace:0.#e0}). ")
                + Invariant($"Raise numerics.barrier (now {numerics.Barrier:g3}) ")
                + Invariant($"or numerics.metric_shift (now {numerics.MetricShift:g3}).");
        }

        string forces = settings switch
        {
            { Method.HasFeedback: true } => "interaction.strength, thermometer.coupling or thermometer.gain",
            { HasThermometer: true } => "interaction.strength or thermometer.coupling",
            { System.IsPapers: true } => "interaction.strength",
            _ => "the strength of the forces",
        };
        return "the packets move too violently to follow, or their values are no longer finite. "
            + Invariant($"Lower {forces}, or raise numerics.tolerance (now {numerics.Tolerance:g3}).");
    }
}
