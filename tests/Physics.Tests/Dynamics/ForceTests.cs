using System.Numerics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Tests.Dynamics;

public sealed class ForceTests
{
    [Theory]
    [InlineData(1, 3, 4, 0.7)]
    [InlineData(2, 1, -1.6, 0.7)]
    [InlineData(3, 5, 0, 1)]
    [InlineData(4, 2, 3e4, 0.01)]
    [InlineData(7, 2, 4, 0.7)]
    [InlineData(9, 9, 3e4, 0.01)]
    [InlineData(16, 2, 2, 1.5)]
    public void Gradient_MatchesFiniteDifferences(int fermions, int thermometer, double strength, double range)
    {
        const double Step = 1e-4;
        var terms = new InteractionTerms(fermions, thermometer, new PairForce(strength, range));
        Packet[] packets = [.. Probe.RandomPackets(fermions, seed: fermions), .. Probe.RandomPackets(thermometer, seed: 100)];
        Packet[] gradient = terms.Evaluate(packets).Gradient;

        for (int k = 0; k < packets.Length; k++)
        {
            double Energy(Complex alpha, Complex beta)
            {
                Packet[] moved = [.. packets];
                moved[k] = new Packet(packets[k].Alpha + alpha, packets[k].Beta + beta);
                return terms.Evaluate(moved).Energy;
            }

            // ∂/∂z* = (∂/∂Re z + i ∂/∂Im z)/2, each from a five-point stencil.
            static Complex Slope(Func<Complex, double> energy)
            {
                double Along(Complex h) => (8 * (energy(h) - energy(-h)) - energy(2 * h) + energy(-2 * h)) / (12 * Step);
                return 0.5 * new Complex(Along(Step), Along(new Complex(0, Step)));
            }

            Assert.Equal(0, (Slope(change => Energy(change, 0)) - gradient[k].Alpha).Magnitude, 1e-6);
            Assert.Equal(0, (Slope(change => Energy(0, change)) - gradient[k].Beta).Magnitude, 1e-6);
        }
    }

    [Fact]
    public void Derivative_IsInvariantUnderSwappingTwoFermions()
    {
        var random = new Random(1);
        for (int count = 2; count <= RunSettings.MaxFermions; count++)
        {
            Packet[] packets = Probe.RandomPackets(count, seed: count), swapped = [.. packets];
            int first = random.Next(count), second = (first + random.Next(1, count)) % count;
            (swapped[first], swapped[second]) = (swapped[second], swapped[first]);
            var settings = new RunSettings { Method = Method.Thermometer, Temperature = 1.25, Fermions = count, Interaction = new(4, 0.7) };
            Probe original = new(settings with { StartFermions = packets }), other = new(settings with { StartFermions = swapped });

            Packet[] derivative = other.Derivative();
            (derivative[first], derivative[second]) = (derivative[second], derivative[first]);
            Assert.Equal(original.Derivative(), derivative, (a, b) => (a.Alpha - b.Alpha).Magnitude + (a.Beta - b.Beta).Magnitude < 1e-7);
            Assert.Equal(original.Equations.ConservedEnergy, other.Equations.ConservedEnergy, 1e-10);
        }
    }

    /// <summary>V + W + B and their gradient, without the metric.</summary>
    private sealed unsafe class InteractionTerms : Workspace
    {
        private const double Barrier = 0.01;

        private readonly Determinant _determinant;
        private readonly PairField _pairs;
        private readonly FermionForces _forces;
        private readonly Coupling _coupling;
        private readonly PacketFamily _fermions;
        private readonly PacketFamily _thermometer;
        private readonly PacketVector* _thermometerPackets;
        private readonly ComplexMatrix _rows;

        public InteractionTerms(int fermions, int thermometer, PairForce force)
        {
            _fermions = new PacketFamily(fermions, 1, 1);
            _thermometer = new PacketFamily(thermometer, 1, 1);
            _thermometerPackets = New<PacketVector>(_thermometer.Vectors);
            _determinant = new Determinant(fermions);
            _pairs = new PairField(_determinant, force);
            _forces = new FermionForces(_determinant, _pairs);
            _coupling = new Coupling(_determinant, _thermometerPackets, thermometer, strength: 0.5);
            _rows = NewMatrix(4, 2 * Lanes.VectorsFor(RunSettings.MaxFermions));
        }

        public (double Energy, Packet[] Gradient) Evaluate(Packet[] packets)
        {
            _fermions.Write(packets, _rows[0]);
            _thermometer.Write(packets.AsSpan(_fermions.Count), _rows[1]);
            Assert.True(_fermions.TryLoad(_rows[0], _determinant.Packets) && _thermometer.TryLoad(_rows[1], _thermometerPackets));
            Assert.True(_determinant.TryUpdate());
            _pairs.Update();
            _forces.Compute(Barrier, _rows[2]);
            double energy = _pairs.Energy + Barrier * _determinant.InverseOverlapTrace + _coupling.Compute(_rows[2], _rows[3]);
            return (energy, [.. Unpack(_rows[2], _fermions), .. Unpack(_rows[3], _thermometer)]);
        }

        private static IEnumerable<Packet> Unpack(ComplexRow row, PacketFamily family) =>
            Enumerable.Range(0, family.Count).Select(k => new Packet(row.Get(k), (row + family.Vectors).Get(k)));
    }
}
