using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Dynamics;

/// <summary>The whole derivative with one α for each axis, against the variational principle in finite differences.</summary>
public sealed class StretchedMotionTests
{
    private const double Step = 1e-3;

    /// <summary>C ż = −∂E/∂z*, where the metric C is ∂² ln⟨Φ|Φ⟩/∂z*∂z, from overlaps that this test computes itself.</summary>
    [Theory]
    [InlineData("2D 3 omega 2")]
    [InlineData("2D 5 omega 0.6 field 1.5")]
    [InlineData("2D 3+2 coulomb 2 omega 2.5 field -2")]
    [InlineData("3D 2+1 layer 2 0.3 gaussian 3 0.7 omega 3 0.5")]
    public void Cooling_DescendsTheEnergy_AlongTheMetric(string text)
    {
        FermionSystem system = TestSystem.Parse(text);
        Packet[] packets = Probe.RandomPackets(system, seed: 5);
        var probe = new Probe(new RunSettings
        {
            Method = Method.Correlated,
            Temperature = 1,
            System = system,
            StartFermions = packets,
            Numerics = new(Tolerance: 1e-6, Barrier: 0, MetricShift: 0),
        });
        Complex[] z = Flat(packets), velocity = Flat(probe.Derivative());
        double stated = probe.Equations.EnergyVariance(), variance = 0;

        for (int p = 0; p < z.Length; p++)
        {
            Complex[] Moved(Complex by) => [.. z.Select((value, at) => at == p ? value + by : value)];
            Complex[] Ahead(Complex time) => [.. z.Zip(velocity, (value, rate) => value + time * rate)];
            Complex gradient = 0.5 * (Slope(h => Energy(Moved(h))) + Complex.ImaginaryOne * Slope(h => Energy(Moved(new(0, h)))));

            // The ratio to the overlap in the middle keeps the logarithm away from its cut.
            Complex pushed = Slope(h => Slope(time => Complex.Log(Overlap(Moved(h), Ahead(0.1 * time)) / Overlap(z, z)))) / 0.1;
            Assert.Equal(0, (pushed + gradient).Magnitude, 1e-5);
            variance -= (Complex.Conjugate(velocity[p]) * gradient).Real;
        }

        Assert.Equal(1, stated / variance, 1e-6);

        Complex[] Flat(Packet[] all) => [.. all.SelectMany(packet => packet.Parameters(system.Dimensions, system.Dimensions))];
        Packet[] Packets(Complex[] all) =>
            [.. all.Chunk(2 * system.Dimensions).Select(one => Packet.Of(one.AsSpan(..system.Dimensions), one.AsSpan(system.Dimensions)))];
        Complex Overlap(Complex[] bra, Complex[] ket) => OverlapOf(system, Packets(bra), Packets(ket));
        double Energy(Complex[] all)
        {
            probe.Equations.Write(Packets(all), [], probe.Integrator.State);
            probe.Integrator.Evaluate();
            return probe.Equations.OscillatorEnergy + probe.Equations.PairEnergy;
        }
    }

    private static Complex Slope(Func<double, Complex> f) => (8 * (f(Step) - f(-Step)) - f(2 * Step) + f(-2 * Step)) / (12 * Step);

    private static Complex OverlapOf(FermionSystem system, Packet[] bra, Packet[] ket)
    {
        static Complex OfFactors(Packet k, Packet l)
        {
            Complex alpha = Complex.Conjugate(k.Alpha) + l.Alpha, beta = Complex.Conjugate(k.Beta) + l.Beta;
            return Complex.Exp(beta * beta / (2 * alpha)) / Complex.Sqrt(alpha);
        }

        Complex OfPackets(int k, int l) => Enumerable.Range(0, system.Dimensions)
            .Aggregate(Complex.One, (product, axis) => product * OfFactors(bra[k].Along(axis), ket[l].Along(axis)));

        return system.Species.Select((count, index) => (Count: count, First: system.Species.Take(index).Sum()))
            .Select(own => Matrix<Complex>.Build.Dense(own.Count, own.Count, (k, l) => OfPackets(own.First + k, own.First + l)))
            .Aggregate(Complex.One, (product, overlaps) => product * overlaps.Determinant());
    }
}
