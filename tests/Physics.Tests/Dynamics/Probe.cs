using System.Numerics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Methods.Samplers;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Tests.Dynamics;

/// <summary>The equations of motion and an integrator, evaluated at a run's start.</summary>
internal sealed class Probe : Workspace
{
    private readonly RunSettings _settings;

    public Probe(RunSettings settings)
    {
        _settings = settings;
        Plan = RunPlan.Of(settings, Defaults.Current);
        Equations = new EquationsOfMotion(((PacketMethod)settings.Method).DynamicsOf(Plan));
        Integrator = new Integrator(Equations, Plan.Settings.Numerics!.Tolerance);
        StartingPackets.Write(settings, Equations, Integrator.State);
        Assert.True(Integrator.TryStart(firstStep: 1e-3));
    }

    public RunPlan Plan { get; }

    public EquationsOfMotion Equations { get; }

    public Integrator Integrator { get; }

    /// <summary>Well separated packets with random positions, momenta and complex widths.</summary>
    public static Packet[] RandomPackets(int count, int seed)
    {
        var random = new Random(seed);
        double Jitter(double halfWidth) => halfWidth * (2 * random.NextDouble() - 1);
        return
        [
            .. Enumerable.Range(0, count).Select(k =>
                Packet.At(1.5 * (k - (count - 1) / 2.0) + Jitter(0.3), Jitter(2), new Complex(1 + Jitter(0.4), Jitter(0.4)))),
        ];
    }

    /// <summary>The same for any system, with the packets scattered over all of its axes.</summary>
    public static Packet[] RandomPackets(FermionSystem system, int seed)
    {
        var random = new Random(seed);
        Complex Beta(int axis) => axis < system.Dimensions ? new Complex(3 * random.NextDouble() - 1.5, 3 * random.NextDouble() - 1.5) : 0;
        Complex Alpha(int width) => width < system.Trap.Widths
            ? new Complex(0.7 + 0.6 * random.NextDouble(), random.NextDouble() - 0.5)
            : 0;
        Packet Scattered(Packet packet) =>
            Packet.Of([packet.Alpha, Alpha(1), Alpha(2)], [system.Dimensions == 1 ? packet.Beta : Beta(0), Beta(1), Beta(2)]);

        return [.. system.Species.SelectMany(count => RandomPackets(count, random.Next())).Select(Scattered)];
    }

    public static double Distance(Packet a, Packet b) =>
        a.Parameters(3, Widths(a, b)).Zip(b.Parameters(3, Widths(a, b)), (first, second) => (first - second).Magnitude).Sum();

    /// <summary>What the integrator is given, L y + f(y), converted to dα/dt and dβ/dt.</summary>
    public Packet[] Derivative()
    {
        ComplexRow state = Integrator.State, rate = NewRow(Equations.FreeRates.Count);
        Assert.True(Equations.TryRate(state, rate));
        Complex Rate(int column) => rate.Get(column) + Equations.FreeRates[column / Lanes.Count] * state.Get(column);
        double[] omegas = _settings.System.Trap.Frequencies;
        return
        [
            .. Equations.Columns.Chunk(omegas.Length + _settings.System.Dimensions).Select((columns, packet) =>
            {
                // α = α₀ (1 + w)/(1 − w) and β = 2√α₀ γ/(1 − w).
                double Ground(int width) =>
                    packet < _settings.Fermions ? omegas[width] : _settings.Thermometer.MassRatio * _settings.Thermometer.OmegaRatio;
                Complex Q(int width) => 1 / (1 - state.Get(columns[width]));
                Complex Alpha(int width) => 2 * Ground(width) * Q(width) * Q(width) * Rate(columns[width]);
                Complex Beta(int column, int width) =>
                    2 * Math.Sqrt(Ground(width)) * Q(width) * (Rate(column) + state.Get(column) * Q(width) * Rate(columns[width]));
                return Packet.Of(
                    [.. omegas.Select((_, width) => Alpha(width))],
                    [.. columns[omegas.Length..].Select((column, axis) => Beta(column, axis % omegas.Length))]);
            }),
        ];
    }

    private static int Widths(Packet a, Packet b) => a.IsRound && b.IsRound ? 1 : 3;
}
