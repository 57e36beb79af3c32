using System.Numerics;
using CsCheck;
using MathNet.Numerics.Distributions;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Tests.Dynamics;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Packets;

public sealed class OrbitalsTests
{
    [Fact]
    public void Occupations_LieBetweenZeroAndOneAndSumToN() => Gen.Select(Gen.Int[1, RunSettings.MaxFermions], Gen.Int).Holds(
        given =>
        {
            var (count, seed) = given;
            Packet[] packets = Probe.RandomPackets(count, seed);
            var occupations = new double[1000];
            var probe = new Probe(Settings(packets));
            new LevelContents(OrbitalsOf(probe)).Measure(occupations);

            Assert.All(occupations, p => Assert.InRange(p, 0, 1 + 1e-12));
            Assert.Equal(count, occupations.Sum(), 1e-9);
            Assert.Equal(probe.Equations.OscillatorEnergy, occupations.Select((p, n) => (n + 0.5) * p).Sum(), 1e-7);
        },
        cases: 100);

    [Theory]
    [InlineData(1, 2)]
    [InlineData(-50, 40)]
    public void Occupations_OfACoherentState_ArePoissonian(double position, double momentum)
    {
        var occupations = new double[3000];
        new LevelContents(OrbitalsOf(new Probe(Settings([Packet.At(position, momentum, 1)])))).Measure(occupations);

        double mean = (position * position + momentum * momentum) / 2;
        Assert.All(Enumerable.Range(0, occupations.Length), n => Assert.Equal(Poisson.PMF(mean, n), occupations[n], 1e-10));
    }

    [Fact]
    public void Density_MatchesTheTwoFermionWaveFunction()
    {
        const double Spacing = 0.05;
        Packet[] packets = Probe.RandomPackets(2, seed: 5);
        double[] grid = [.. Enumerable.Range(-200, 401).Select(point => point * Spacing)];
        Orbitals orbitals = OrbitalsOf(new Probe(Settings(packets)));
        double[] density = [.. grid.Select(x => orbitals.Density([x]))];

        Complex Wave(int k, double x) => Complex.Exp(-packets[k].Alpha * x * x / 2 + packets[k].Beta * x);
        double[] marginal =
            [.. grid.Select(x => grid.Sum(y => Math.Pow((Wave(0, x) * Wave(1, y) - Wave(1, x) * Wave(0, y)).Magnitude, 2)))];
        double norm = marginal.Sum() * Spacing / 2;
        Assert.Equal(marginal.Select(value => value / norm), density, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Packet_At_HasTheGivenMeans()
    {
        var packet = Packet.At(position: 1.5, momentum: -0.7, width: new Complex(0.8, 0.3));
        Assert.Equal(1.5, packet.Position, 1e-14);
        Assert.Equal(-0.7, packet.Momentum, 1e-14);
        Assert.Equal((0.8 * 0.8 + 0.3 * 0.3) / (2 * 0.8), packet.Variance, 1e-14);
    }

    private static RunSettings Settings(Packet[] packets) =>
        new() { Method = Method.Collapse, Temperature = 1, Fermions = packets.Length, StartFermions = packets };

    private static Orbitals OrbitalsOf(Probe probe)
    {
        var orbitals = new Orbitals(probe.Equations.Species[0].Fermions);
        orbitals.Update();
        return orbitals;
    }
}
