using System.Numerics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Tests.Dynamics;

/// <summary>The equations of motion and an integrator, evaluated at a run's start.</summary>
internal sealed class Probe : Workspace
{
    private readonly RunSettings _settings;

    public Probe(RunSettings settings)
    {
        _settings = settings;
        Equations = new EquationsOfMotion(settings.Dynamics);
        Integrator = new Integrator(Equations, settings.Dynamics.Numerics.Tolerance);
        Start.Write(settings, Equations, Integrator.State);
        Assert.True(Integrator.TryStart(firstStep: 1e-3));
    }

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

    /// <summary>What the integrator is given, L y + f(y), converted to dα/dt and dβ/dt.</summary>
    public Packet[] Derivative()
    {
        ComplexRow state = Integrator.State, rate = NewRow(Equations.FreeRates.Count);
        Assert.True(Equations.TryRate(state, rate));
        Complex Rate(int column) => rate.Get(column) + Equations.FreeRates[column / Lanes.Count] * state.Get(column);
        return
        [
            .. Equations.Columns.Chunk(2).Select((columns, packet) =>
            {
                // α = α₀ (1 + w)/(1 − w) and β = 2√α₀ γ/(1 − w).
                double ground = packet < _settings.Fermions ? 1 : _settings.Thermometer.MassRatio * _settings.Thermometer.OmegaRatio;
                Complex q = 1 / (1 - state.Get(columns[0])), gamma = state.Get(columns[1]);
                return new Packet(
                    2 * ground * q * q * Rate(columns[0]), 2 * Math.Sqrt(ground) * q * (Rate(columns[1]) + gamma * q * Rate(columns[0])));
            }),
        ];
    }
}
