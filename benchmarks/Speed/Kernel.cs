using System.Diagnostics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Methods.Samplers;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Speed;

/// <summary>The equations of motion and their integrator, at a run's start.</summary>
internal sealed class Kernel
{
    public Kernel(RunSettings settings)
    {
        Plan = RunPlan.Of(settings, Defaults.Current);
        Equations = new EquationsOfMotion(((PacketMethod)settings.Method).DynamicsOf(Plan));
        Integrator = new Integrator(Equations, Plan.Settings.Numerics!.Tolerance);
        StartingPackets.Write(settings, Equations, Integrator.State);
        if (!Integrator.TryStart(firstStep: 1e-3))
        {
            throw new InvalidOperationException("The start is not a valid state.");
        }
    }

    /// <summary>The paper's system at 10 MeV.</summary>
    public static RunSettings Paper { get; } = new() { Method = Method.Thermometer, Temperature = 1.25 };

    public RunPlan Plan { get; }

    public EquationsOfMotion Equations { get; }

    public Integrator Integrator { get; }

    /// <summary>As the baselines time themselves: the best of several tenths of a second.</summary>
    public double MicrosecondsPerDerivative(int tenths = 10) => Enumerable.Range(0, tenths).Min(_ =>
    {
        var clock = Stopwatch.StartNew();
        int derivatives = 0;
        for (; derivatives % 20 != 0 || clock.ElapsedMilliseconds < 100; derivatives++)
        {
            Integrator.Evaluate();
        }

        return clock.Elapsed.TotalMicroseconds / derivatives;
    });
}
