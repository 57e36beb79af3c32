using MathNet.Numerics.Distributions;
using OrleansThermostat.Physics.Tests.Ensembles;

namespace OrleansThermostat.Physics.Tests.SingleShots;

/// <summary>The shots of free fermions, whose ground state is known in closed form.</summary>
public sealed class PauliCrystalTests
{
    private const int Many = 6_000;

    /// <summary>A share of so many independent values scatters by at most 0.5/√n, and this is four times that.</summary>
    private static readonly double Noise = 2 / Math.Sqrt(Many);

    /// <summary>At T = 0.1 the first excited states have a weight of 3·10⁻⁴.</summary>
    [Theory]
    [InlineData("correlated", 0)]
    [InlineData("collapse", 0.1)]
    public void AnglesOfThreeAtoms_AreThoseOfTheirExactWaveFunction(string method, double temperature)
    {
        var random = new Random(1);
        double[] exact = [.. Enumerable.Range(0, 5 * Many).SelectMany(_ => Angles(DrawThree(random)))];
        double[] independent = [.. Enumerable.Range(0, Many).SelectMany(_ => Angles(DrawGaussians(random)))];
        (double, double)[] bins =
        [
            .. exact.CountBy(angle => Math.Ceiling(36 * angle / Math.PI)).OrderBy(bin => bin.Key)
                .Select(bin => (bin.Key * Math.PI / 36, (double)bin.Value)),
        ];

        double[][][] shots = Images.Of(Images.Run(method, "2D 3", temperature, samples: Many / 2 + 50, Many));

        Assert.Equal(Many, shots.Length);
        Assert.InRange(Images.LargestMiss(shots.SelectMany(Angles), bins), 0, Noise);
        Assert.InRange(Images.LargestMiss(independent, bins), 4 * Noise, 1);
    }

    /// <summary>The centre of mass is in its own ground state, with ⟨(Σx)²⟩ = N/2ω. Independent fermions would scatter more.</summary>
    [Theory]
    [InlineData("1D 4")]
    [InlineData("2D 4")]
    [InlineData("3D 2")]
    [InlineData("2D 4 field 1.5")]
    [InlineData("2D 4 omega 1.5")]
    [InlineData("2D 4 omega 0.6 field -1")]
    public void GroundState_HasItsDensities_AndACentreOfMassAtRest(string system)
    {
        Sampled point = Images.Run("correlated", system, temperature: 0, samples: Many / 2 + 4, Many);
        double[][][] shots = Images.Of(point);
        double[] frequencies = point.Settings.System.Trap.Frequencies;
        int fermions = shots[0].Length, dimensions = shots[0][0].Length;

        foreach (int axis in Enumerable.Range(0, dimensions))
        {
            bool isRadial = frequencies.Length < dimensions;
            double Place(double[] at) => isRadial ? Images.Distance(at, new double[dimensions]) : at[axis];
            string density = frequencies.Length == 1 ? "density" : $"axis_densities.{"xyz"[axis]}";
            double miss = Images.LargestMiss(shots.SelectMany(shot => shot.Select(Place)), Images.Bins(point.Averages.Find(density)!));
            double ofCentre = shots.Average(shot => Math.Pow(shot.Sum(at => at[axis]), 2));

            Assert.InRange(miss, 0, Noise);
            Assert.Equal(1, ofCentre * 2 * frequencies[isRadial ? 0 : axis] / fermions, 4 * Math.Sqrt(2.0 / Many));
        }
    }

    /// <summary>The three angles between the atoms, as seen from their centre of mass.</summary>
    private static IEnumerable<double> Angles(double[][] atoms)
    {
        double[] azimuths = [.. atoms.Select(at => Math.Atan2(at[1] - atoms.Average(it => it[1]), at[0] - atoms.Average(it => it[0])))];
        return azimuths.Select((azimuth, index) => Math.Acos(Math.Cos(azimuth - azimuths[(index + 1) % 3])));
    }

    /// <summary>The square of the determinant of 1, x and y is (2 × the triangle's area)² exp(−Σr²). It is drawn by rejection.</summary>
    /// <remarks>The first factor is at most ¾ s² with s = Σr², so beside the proposal exp(−s/2) at most 12/e² is left.</remarks>
    private static double[][] DrawThree(Random random)
    {
        while (true)
        {
            double[][] at = DrawGaussians(random);
            double determinant = (at[1][0] - at[0][0]) * (at[2][1] - at[0][1]) - (at[2][0] - at[0][0]) * (at[1][1] - at[0][1]);
            double squares = at.Sum(atom => atom.Sum(x => x * x));
            if (random.NextDouble() * 12 / (Math.E * Math.E) < determinant * determinant * Math.Exp(-squares / 2))
            {
                return at;
            }
        }
    }

    private static double[][] DrawGaussians(Random random) =>
        [.. Enumerable.Range(0, 6).Select(_ => Normal.Sample(random, 0, 1)).Chunk(2)];
}
