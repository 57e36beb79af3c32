using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using OrleansThermostat.Physics.Methods.Samplers;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Tests.Dynamics;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Tests.Sampling;

public sealed class GeneralDrawTests
{
    private const int Draws = 10_000;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(6)]
    public void FlatTop_HasTheMassAndTheTailOfItsDensity(int coordinates)
    {
        const double Flat = 5;
        var term = new FlatTopGaussian(coordinates, mass: Math.Exp(Flat), excess: Math.Exp(Flat));
        var random = new RandomStream(seed: 1, coordinates);
        double[] point = new double[coordinates];
        double[] halfSquares =
            [.. Enumerable.Range(0, 10 * Draws).Where(_ => term.TryPropose(ref random, point)).Select(_ => point.Sum(x => x * x) / 2)];

        double half = coordinates / 2.0;
        double MassBeyond(double t) => Math.Exp(Flat) * SpecialFunctions.GammaUpperRegularized(half, Math.Max(t, Flat))
            + Math.Max(0, Math.Pow(Flat, half) - Math.Pow(t, half)) / SpecialFunctions.Gamma(half + 1);
        Assert.All(
            [0, 2, Flat, 7], t => Assert.Equal(MassBeyond(t) / term.Mass, halfSquares.Count(value => value > t) / (10.0 * Draws), 0.007));
    }

    /// <summary>From states cooled until their packets nearly coincide, where the bound is at its loosest, and from warm ones.</summary>
    [Theory, Trait("Stage", "2")]
    [InlineData("1D 5", 2.5)]
    [InlineData("2D 3", 0.1)]
    [InlineData("2D 5 coulomb 0.3", 2)]
    [InlineData("3D 4", 3)]
    public void Draws_HaveTheStatesRadiusAndEnergy(string system, double cooling)
    {
        var settings = new RunSettings { Method = Method.Collapse, Temperature = 1, System = TestSystem.Parse(system) };
        var probe = new Probe(settings);
        probe.Integrator.AdvanceTo(cooling, CancellationToken.None);
        var observer = new Observer(probe.Plan, probe.Equations);
        ObservableLayout layout = ObservableLayout.Of(probe.Plan);
        double radii =
            settings.Fermions * observer.Measure(0)[layout.FirstDensity + layout.DensityPoints];
        var positions = new Configurations(probe.Equations.Species, Draws);
        var collapse = new CoherentDraw(probe.Equations.Species[0].Fermions, alpha: 4);
        var labels = new Packet[settings.Fermions];
        var random = new RandomStream(seed: 1, sample: 1);

        Holds(radii, index =>
        {
            positions.Draw(index, ref random);
            return positions[index].ToArray().Sum(x => x * x);
        });

        // A label smears each axis by 1/2α in position and α/2 in momentum.
        Holds(probe.Equations.OscillatorEnergy + settings.Fermions * settings.System.Dimensions * (1.0 / 16 + 1), _ =>
        {
            Assert.Equal(collapse.Draw(ref random, labels), collapse.LogOverlap(labels), 1e-6);
            return labels.SelectMany(label => Enumerable.Range(0, 3).Select(label.Along))
                .Sum(axis => axis.Position * axis.Position + axis.Momentum * axis.Momentum) / 2;
        });
    }

    [Fact]
    public unsafe void RandomLanes_AreStandardNormalAndIndependent()
    {
        var seeds = new RandomStream(seed: 1, sample: 1);
        var lanes = RandomLanes<NativeLanes>.From(ref seeds);
        var values = new NativeLanes[2 * Draws];
        fixed (NativeLanes* first = values)
        {
            lanes.Normals(first, values.Length);
        }

        Holds(0, index => values[index].Value[0]);
        Holds(1, index => Math.Pow(values[index].Value[1], 2));
        Holds(3, index => Math.Pow(values[index].Value[0], 4));
        Holds(0, index => values[index].Value[0] * values[index].Value[1]);
        Holds(1, index => Math.Pow(values[2 * index].Value[0] * values[2 * index + 1].Value[0], 2));
    }

    private static void Holds(double expected, Func<int, double> draw)
    {
        (double mean, double deviation) = Enumerable.Range(0, Draws).Select(draw).ToArray().MeanStandardDeviation();
        Assert.Equal(expected, mean, 4 * deviation / Math.Sqrt(Draws));
    }
}
