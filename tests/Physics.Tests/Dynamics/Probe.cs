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
        return
        [
            .. system.Species.SelectMany(count => RandomPackets(count, random.Next())).Select(packet =>
                packet with { Beta = system.Dimensions == 1 ? packet.Beta : Beta(0), BetaY = Beta(1), BetaZ = Beta(2) }),
        ];
    }

    public static double Distance(Packet a, Packet b) =>
        (a.Alpha - b.Alpha).Magnitude + Enumerable.Range(0, 3).Sum(axis => (a.BetaOf(axis) - b.BetaOf(axis)).Magnitude);

    /// <summary>What the integrator is given, L y + f(y), converted to dα/dt and dβ/dt.</summary>
    public Packet[] Derivative()
    {
        ComplexRow state = Integrator.State, rate = NewRow(Equations.FreeRates.Count);
        Assert.True(Equations.TryRate(state, rate));
        Complex Rate(int column) => rate.Get(column) + Equations.FreeRates[column / Lanes.Count] * state.Get(column);
        return
        [
            .. Equations.Columns.Chunk(1 + _settings.System.Dimensions).Select((columns, packet) =>
            {
                // α = α₀ (1 + w)/(1 − w) and β = 2√α₀ γ/(1 − w).
                double ground = packet < _settings.Fermions ? 1 : _settings.Thermometer.MassRatio * _settings.Thermometer.OmegaRatio;
                Complex q = 1 / (1 - state.Get(columns[0]));
                Complex Beta(int at) =>
                    at < columns.Length
                        ? 2 * Math.Sqrt(ground) * q * (Rate(columns[at]) + state.Get(columns[at]) * q * Rate(columns[0]))
                        : 0;
                return new Packet(2 * ground * q * q * Rate(columns[0]), Beta(1)) { BetaY = Beta(2), BetaZ = Beta(3) };
            }),
        ];
    }
}
