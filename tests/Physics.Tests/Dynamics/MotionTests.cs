using System.Numerics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Dynamics;

public sealed class MotionTests
{
    [Fact]
    public void FreeMotion_FollowsTheClosedForm()
    {
        const double Cycles = 3.21;
        var thermometer = new Thermometer { Coupling = 0 };
        var settings = new RunSettings
        {
            Method = Method.None,
            Temperature = 1,
            Fermions = 5,
            Interaction = PairForce.None,
            Thermometer = thermometer,
            Numerics = Method.None.DefaultNumerics with { Barrier = 0 },
            StartFermions = Probe.RandomPackets(5, seed: 1),
            StartThermometer = Probe.RandomPackets(2, seed: 2),
        };
        var run = new Simulation(settings);
        run.AdvanceTo(Cycles);
        Snapshot final = run.Record().Trace.Final;

        static Packet Evolved(Packet packet, double mass, double omega)
        {
            (double sin, double cos) = Math.SinCos(omega * Math.Tau * Cycles);
            Complex denominator = cos + Complex.ImaginaryOne * packet.Alpha / (mass * omega) * sin;
            return new Packet((packet.Alpha * cos + Complex.ImaginaryOne * mass * omega * sin) / denominator, packet.Beta / denominator);
        }

        Assert.Equal(
            [
                .. settings.StartFermions.Select(packet => Evolved(packet, 1, 1)),
                .. settings.StartThermometer.Select(packet => Evolved(packet, thermometer.MassRatio, thermometer.OmegaRatio)),
            ],
            final.Fermions.Concat(final.Thermometer),
            (a, b) => (a.Alpha - b.Alpha).Magnitude + (a.Beta - b.Beta).Magnitude < 1e-11);
    }

    [Theory, Trait("Stage", "2")]
    [InlineData(1, 3e4, 0.01)]
    [InlineData(4, 3e4, 0.01)]
    [InlineData(6, -1.6, 0.7)]
    [InlineData(11, 4, 0.7)]
    [InlineData(16, 3e4, 0.01)]
    public void Energy_WithoutFeedback_IsConserved(int fermions, double strength, double range)
    {
        var probe = new Probe(new RunSettings
        {
            Method = Method.None,
            Temperature = 2.5,
            Fermions = fermions,
            Interaction = new PairForce(strength, range),
            Numerics = Method.None.DefaultNumerics with { Tolerance = 1e-10 },
        });
        double energy = probe.Equations.ConservedEnergy, thermometer = probe.Equations.ThermometerExcitation;

        Assert.Equal(Progress.Arrived, probe.Integrator.AdvanceTo(fermions > 8 ? 1 : 20, CancellationToken.None));
        Assert.Equal(energy, probe.Equations.ConservedEnergy, 1e-7);
        Assert.NotEqual(thermometer, probe.Equations.ThermometerExcitation, 1e-5);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(4, 0.7)]
    [InlineData(-1.6, 0.7)]
    public void Cooling_LowersTheEnergyAtTwiceItsVariance(double strength, double range)
    {
        const double Step = 1e-4;
        var probe = new Probe(new RunSettings
        {
            Method = Method.Collapse,
            Temperature = 1,
            Fermions = 5,
            Interaction = new PairForce(strength, range),
            Numerics = Method.Collapse.DefaultNumerics with { Tolerance = 1e-10 },
        });
        for (double time = 0.1; time < 1.5; time += 0.1)
        {
            (double Energy, double Variance) At(double when)
            {
                probe.Integrator.AdvanceTo(when, CancellationToken.None);
                return (probe.Equations.ConservedEnergy, probe.Equations.EnergyVariance());
            }

            var (before, now, after) = (At(time - Step), At(time), At(time + Step));
            Assert.True(after.Energy < now.Energy && now.Energy < before.Energy);
            Assert.Equal(1, -0.5 * (after.Energy - before.Energy) / (2 * Step) / now.Variance, 1e-4);
        }
    }

    [Theory]
    [InlineData(0.01, -1)]
    [InlineData(10, 1)]
    public void Feedback_CoolsAboveTheTargetAndHeatsBelowIt(double target, int direction)
    {
        var probe = new Probe(new RunSettings
        {
            Method = Method.Thermometer,
            Temperature = target,
            Thermometer = new() { Gain = 1e-3 },
            StartFermions = Probe.RandomPackets(4, seed: 3),
        });
        double energy = probe.Equations.ConservedEnergy;
        probe.Integrator.AdvanceTo(5, CancellationToken.None);
        Assert.True(direction * (probe.Equations.ConservedEnergy - energy) > 1e-3);
    }

    [Fact]
    public void Pair_HasTheOrdersItClaims()
    {
        // The quadrature conditions Σ b c^q = 1/(q + 1): up to q = 4 for the solution, and to q = 3 for its embedded partner.
        double[] nodes = [0, .. Tsitouras.Nodes];
        double[] weights = [.. Tsitouras.Weights(Tsitouras.Stages - 1)], errors = [.. Tsitouras.ErrorWeights];
        for (int q = 0; q < Tsitouras.Order; q++)
        {
            Assert.Equal(1.0 / (q + 1), weights.Zip(nodes, (b, c) => b * Math.Pow(c, q)).Sum(), 1e-14);
            Assert.Equal(q == 4, Math.Abs(errors.Zip(nodes, (e, c) => e * Math.Pow(c, q)).Sum()) > 1e-14);
        }

        Assert.All(Enumerable.Range(1, Tsitouras.Stages - 1), stage =>
            Assert.Equal(nodes[stage], Tsitouras.Weights(stage).ToArray().Sum(), 1e-14));
    }
}
