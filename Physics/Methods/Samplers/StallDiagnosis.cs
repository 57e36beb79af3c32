using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Physics.Methods.Samplers;

/// <summary>Tells from a run's last good state why its step size collapsed, and what to change.</summary>
internal static class StallDiagnosis
{
    private const double NearlySingularTrace = 3e3;

    public static Problem Explain(PacketMethod method, RunSettings resolved, double length, EquationsOfMotion equations) =>
        new($"The step size collapsed after {length:0.##} {method.Length.Name}: {Cause(method, resolved, equations)}");

    private static ProblemText Cause(PacketMethod method, RunSettings resolved, EquationsOfMotion equations)
    {
        NumericalSettings numerics = resolved.Numerics!;
        double trace = equations.InverseOverlapTrace;
        if (!(trace < NearlySingularTrace))
        {
            return $"the packets became nearly linearly dependent (Tr S^-1 = {trace:0.#e0}). "
                + $"Raise {SettingName.Barrier} (now {numerics.Barrier:g3}) or {SettingName.MetricShift} (now {numerics.MetricShift:g3}).";
        }

        return $"the packets move too violently to follow, or their values are no longer finite. "
            + $"Lower {method.StrengthsOf(resolved)}, or raise {SettingName.Tolerance} (now {numerics.Tolerance:g3}).";
    }
}
