using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Tests.Dynamics;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Sampling;

public sealed class CoherentDrawTests
{
    private const int Draws = 20_000;

    // Coherent states on a small ring span the lowest N levels, up to radius^N. The draw is then the Ginibre ensemble,
    // whose |β|²/2 are distributed as independent Gamma(1), …, Gamma(N) variables (Kostlan, 1992).
    [Theory]
    [InlineData(2, 0.15)]
    [InlineData(3, 0.4)]
    [InlineData(5, 0.9)]
    public void Draw_FromTheGroundState_IsTheGinibreEnsemble(int count, double radius)
    {
        Packet[] ring =
            [.. Enumerable.Range(0, count).Select(k => new Packet(1, Complex.FromPolarCoordinates(radius, Math.Tau * k / count)))];
        double[] largest = [.. DrawFrom(ring).Select(points => points.Max(beta => beta.Magnitude * beta.Magnitude / 2)).Order()];

        double Expected(double x) =>
            Enumerable.Range(1, count).Aggregate(1.0, (product, k) => product * SpecialFunctions.GammaLowerRegularized(k, x));
        double kolmogorovSmirnov = largest.Select((x, rank) => Math.Abs(Expected(x) - (rank + 0.5) / Draws)).Max();
        Assert.InRange(kolmogorovSmirnov * Math.Sqrt(Draws), 0, 1.95);
    }

    [Fact]
    public void Draw_FromTwoSqueezedPackets_HasTheMomentsOfItsDensity()
    {
        Packet[] packets = [Packet.At(-0.4, 0.3, new Complex(0.5, 0.6)), Packet.At(0.5, -0.2, new Complex(1.8, -0.9))];
        Func<Complex, Complex, double>[] moments =
        [
            (a, b) => a.Real + b.Real,
            (a, b) => a.Imaginary + b.Imaginary,
            (a, b) => a.Real * a.Imaginary + b.Real * b.Imaginary,
            (a, b) => a.Real * b.Real,
            (a, b) => a.Imaginary * b.Imaginary,
            (a, b) => Math.Exp(-Math.Pow((a - b).Magnitude, 2) / 2),
        ];

        // |det⟨β_j|φ_k⟩|² on a grid, with the overlaps integrated numerically.
        Complex Overlap(Complex beta, Packet packet) => Enumerable.Range(-150, 301).Select(i => 0.1 * i).Aggregate(Complex.Zero, (sum, x) =>
            sum + Complex.Exp(-(1 + packet.Alpha) * x * x / 2 + (Complex.Conjugate(beta) + packet.Beta) * x - beta.Real * beta.Real / 2));
        var grid = (from r in Enumerable.Range(-14, 29)
                    from p in Enumerable.Range(-14, 29)
                    let beta = new Complex(0.7 * r, 0.7 * p)
                    select (Beta: beta, First: Overlap(beta, packets[0]), Second: Overlap(beta, packets[1]))).ToArray();
        double Integral(Func<Complex, Complex, double> moment) =>
            grid.Sum(a => grid.Sum(b => Math.Pow((a.First * b.Second - a.Second * b.First).Magnitude, 2) * moment(a.Beta, b.Beta)));

        Complex[][] draws = DrawFrom(packets);
        double norm = Integral((_, _) => 1);
        Assert.All(moments, moment =>
        {
            (double mean, double deviation) = draws.Select(points => moment(points[0], points[1])).MeanStandardDeviation();
            Assert.Equal(Integral(moment) / norm, mean, 4 * deviation / Math.Sqrt(Draws));
        });
    }

    private static Complex[][] DrawFrom(Packet[] packets)
    {
        var probe =
            new Probe(new RunSettings { Method = Method.Collapse, Temperature = 1, Fermions = packets.Length, StartFermions = packets });
        var draw = new CoherentDraw(probe.Equations.Species[0].Fermions, alpha: 1);
        var drawn = new Packet[packets.Length];
        return
        [
            .. Enumerable.Range(0, Draws).Select(sample =>
            {
                var random = new RandomStream(seed: 1, sample);
                draw.Draw(ref random, drawn);
                return Array.ConvertAll(drawn, packet => packet.Beta);
            }),
        ];
    }
}
