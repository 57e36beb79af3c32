using System.Numerics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Dynamics;

/// <summary>What the trap's and the forces' symmetries demand of any system.</summary>
public sealed class SymmetryTests
{
    [Theory]
    [InlineData("2D 3+2 coulomb 2")]
    [InlineData("3D 5+1+2 coulomb 1 gaussian -3 0.8")]
    public void Derivative_TurnsWithThePackets(string system)
    {
        RunSettings settings = Settings(system);
        Packet Turned(Packet packet)
        {
            (Complex x, Complex y) = (0.6 * packet.Beta - 0.8 * packet.BetaY, 0.8 * packet.Beta + 0.6 * packet.BetaY);
            return settings.System.Dimensions == 2
                ? packet with { Beta = x, BetaY = y }
                : packet with { Beta = x, BetaY = 0.28 * y - 0.96 * packet.BetaZ, BetaZ = 0.96 * y + 0.28 * packet.BetaZ };
        }

        Probe original = new(settings), turned = new(settings with { StartFermions = [.. settings.StartFermions.Select(Turned)] });

        Assert.Equal(original.Derivative().Select(Turned), turned.Derivative(), (a, b) => Probe.Distance(a, b) < 1e-8);
        Assert.Equal(original.Equations.ConservedEnergy, turned.Equations.ConservedEnergy, 1e-9);
    }

    [Theory]
    [InlineData("1D 5+2 contact 3")]
    [InlineData("2D 1+6 coulomb 2")]
    [InlineData("3D 9+4 gaussian 2 1")]
    public void Derivative_IsInvariantUnderSwappingTheSpecies(string system)
    {
        RunSettings settings = Settings(system);
        int first = settings.System.Species[0];
        Packet[] Swapped(IEnumerable<Packet> packets) => [.. packets.Skip(first), .. packets.Take(first)];
        Probe original = new(settings), swapped = new(settings with
        {
            System = settings.System with { Species = [.. settings.System.Species.Reverse()] },
            StartFermions = Swapped(settings.StartFermions),
        });

        Assert.Equal(Swapped(original.Derivative()), swapped.Derivative(), (a, b) => Probe.Distance(a, b) < 1e-8);
        Assert.Equal(original.Equations.PairEnergy, swapped.Equations.PairEnergy, 1e-10);
    }

    [Theory]
    [InlineData("1D 2+2 contact -2")]
    [InlineData("2D 3+2 coulomb 2")]
    [InlineData("3D 3+1 coulomb 1 gaussian -3 0.8")]
    public void Motion_KeepsEnergyAndAngularMomentum_AndItsCentreOscillatesAtOmega(string system)
    {
        const double Time = 2.5;
        var probe = new Probe(Settings(system) with { Numerics = new(Tolerance: 1e-10, Barrier: 1e-4, MetricShift: 0) });
        double energy = probe.Equations.ConservedEnergy, pairEnergy = probe.Equations.PairEnergy;
        (Complex centre, double spin) = Moments(probe.Equations);

        Assert.Equal(Progress.Arrived, probe.Integrator.AdvanceTo(Time, CancellationToken.None));

        (Complex laterCentre, double laterSpin) = Moments(probe.Equations);
        Assert.Equal(energy, probe.Equations.ConservedEnergy, 1e-7);
        Assert.NotEqual(pairEnergy, probe.Equations.PairEnergy, 1e-2);
        Assert.Equal(spin, laterSpin, 1e-7);
        Assert.Equal(0, (laterCentre - centre * Complex.FromPolarCoordinates(1, -Time)).Magnitude, 1e-7);
    }

    private static RunSettings Settings(string text)
    {
        var system = TestSystem.Parse(text);
        return new() { Method = Method.None, Temperature = 1, System = system, StartFermions = Probe.RandomPackets(system, seed: 7) };
    }

    // Σ⟨x + ip_x⟩ and Σ⟨x p_y − y p_x⟩, with p φ_l = −i (β_l − α_l x) φ_l.
    private static unsafe (Complex Centre, double Spin) Moments(EquationsOfMotion equations)
    {
        Complex centre = 0, spin = 0;
        foreach (Determinant fermions in equations.Species.Select(species => species.Fermions))
        {
            for (int k = 0; k < fermions.Count; k++)
            {
                for (int l = 0; l < fermions.Count; l++)
                {
                    Product* product = fermions.Products + k * fermions.Vectors + l / Vector<double>.Count;
                    Complex Lane(Physics.Vectors.ComplexVector z) => new(z.Re[l % Vector<double>.Count], z.Im[l % Vector<double>.Count]);
                    Complex share = Lane(product->Overlap) * fermions.InverseOverlap[l].Get(k), x = Lane(product->Mean);
                    centre += share * (x + fermions[l, 0].Beta - fermions[l, 0].Alpha * x);
                    spin += fermions.Dimensions == 1 ? 0 : share * (x * fermions[l, 1].Beta - Lane(product->MeanY) * fermions[l, 0].Beta);
                }
            }
        }

        return (centre, spin.Imaginary);
    }
}
