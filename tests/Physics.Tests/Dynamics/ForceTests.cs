using System.Numerics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Tests.Dynamics;

public sealed class ForceTests
{
    [Theory]
    [InlineData("1D 1 gaussian 4 0.7", 3)]
    [InlineData("1D 2 gaussian -1.6 0.7", 1)]
    [InlineData("1D 3", 5)]
    [InlineData("1D 4 gaussian 3e4 0.01", 2)]
    [InlineData("1D 7 gaussian 4 0.7", 2)]
    [InlineData("1D 9 gaussian 3e4 0.01", 9)]
    [InlineData("1D 16 gaussian 2 1.5", 2)]
    [InlineData("1D 3+5+1 contact -2 gaussian 1 0.5", 0)]
    [InlineData("2D 10+3 coulomb 2", 0)]
    [InlineData("2D 1+1 gaussian 4 0.9", 0)]
    [InlineData("3D 2+6+1+2 coulomb 1 gaussian -11 0.43 gaussian 19 0.22", 0)]
    [InlineData("2D 5+2 coulomb 2 omega 2.5", 0)]
    [InlineData("3D 3+6 layer 1 0.3 gaussian -4 0.6 omega 0.5 3", 0)]
    public void Gradient_MatchesFiniteDifferences(string text, int thermometer)
    {
        const double Step = 1e-4;
        var system = TestSystem.Parse(text);
        var terms = new InteractionTerms(system, thermometer);
        Packet[] packets = [.. Probe.RandomPackets(system, seed: system.Fermions), .. Probe.RandomPackets(thermometer, seed: 100)];
        Complex[][] gradient = terms.Evaluate(packets).Gradient;

        for (int k = 0; k < packets.Length; k++)
        {
            double Energy(int parameter, Complex change)
            {
                int widths = system.Trap.Widths;
                Complex[] z = [.. packets[k].Parameters(dimensions: 3, widths)];
                z[parameter] += change;
                var changed = Packet.Of(z.AsSpan(..widths), z.AsSpan(widths));
                return terms.Evaluate([.. packets[..k], changed, .. packets[(k + 1)..]]).Energy;
            }

            // ∂/∂z* = (∂/∂Re z + i ∂/∂Im z)/2, each from a five-point stencil.
            static Complex Slope(Func<Complex, double> energy)
            {
                double Along(Complex h) => (8 * (energy(h) - energy(-h)) - energy(2 * h) + energy(-2 * h)) / (12 * Step);
                return 0.5 * new Complex(Along(Step), Along(new Complex(0, Step)));
            }

            Assert.All(
                gradient[k], (slope, parameter) => Assert.Equal(0, (Slope(change => Energy(parameter, change)) - slope).Magnitude, 1e-6));
        }
    }

    [Fact]
    public void Derivative_IsInvariantUnderSwappingTwoFermions()
    {
        var random = new Random(1);
        for (int count = 2; count <= FermionSystem.MaxPerSpecies; count++)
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

        private readonly Species[] _species;
        private readonly PairField _pairs;
        private readonly FermionForces[] _forces;
        private readonly Coupling _coupling;
        private readonly PacketFamily _thermometer;
        private readonly PacketVector* _thermometerPackets;
        private readonly ComplexMatrix _rows;

        public InteractionTerms(FermionSystem system, int thermometer)
        {
            _species = Species.Of(system);
            _thermometer = new PacketFamily(thermometer, dimensions: 1, omegas: [1]);
            _thermometerPackets = New<PacketVector>(_thermometer.Vectors);
            MeanField[] fields = [.. _species.Select(species => new MeanField(species.Fermions))];
            _pairs = new PairField(system.Hamiltonian.OnPackets, fields);
            _forces = [.. fields.Select(field => new FermionForces(field))];
            _coupling = new Coupling(_species[0].Fermions, _thermometerPackets, thermometer, strength: 0.5);
            _rows = NewMatrix(4, 4 * FermionSystem.MaxFermions);
        }

        public (double Energy, Complex[][] Gradient) Evaluate(Packet[] packets)
        {
            _thermometer.Write(packets.AsSpan(packets.Length - _thermometer.Count), _rows[1]);
            Assert.True(_thermometer.TryLoad(_rows[1], _thermometerPackets));
            foreach (Species species in _species)
            {
                species.Family.Write(packets.AsSpan(species.FirstFermion), _rows[0] + species.FirstVector);
                Assert.True(species.TryLoad(_rows[0]));
            }

            _pairs.Update();
            Assert.All(_species, (species, index) => _forces[index].Compute(Barrier, _rows[2] + species.FirstVector));
            double energy = _pairs.Energy + Barrier * _species.Sum(species => species.Fermions.InverseOverlapTrace)
                + _coupling.Compute(_rows[2], _rows[3]);
            return (energy,
                [.. _species.SelectMany(one => Unpack(_rows[2] + one.FirstVector, one.Family)), .. Unpack(_rows[3], _thermometer)]);
        }

        private static IEnumerable<Complex[]> Unpack(ComplexRow row, PacketFamily family) =>
            Enumerable.Range(0, family.Count)
                .Select(k => Enumerable.Range(0, family.Widths + family.Dimensions).Select(p => (row + p * family.Vectors).Get(k)))
                .Select(Enumerable.ToArray);
    }
}
