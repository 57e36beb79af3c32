using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.SingleShots;

public sealed class ShotTests
{
    private const int Many = 4_000;

    /// <summary>A share of so many independent values scatters by at most 0.5/√n, and this is four times that.</summary>
    private static readonly double Noise = 2 / Math.Sqrt(Many);

    public static TheoryData<string, string, double> EverySampler => new()
    {
        { "none", "1D 2", 1 }, { "collapse", "2D 2+1", 0.5 }, { "correlated", "1D 2+1 contact 3", 0.5 },
        { "correlated", "2D 2+1 coulomb 2", 0 }, { "correlated", "2D 2+1 field 1", 0 },
    };

    [Theory]
    [InlineData("collapse", "2D 3+2", 0.5, 3_000)]
    [InlineData("correlated", "1D 3+2 contact 5", 0.5, 1_200)]
    [InlineData("correlated", "2D 2+2 coulomb 6", 0.3, 1_600)]
    [InlineData("correlated", "3D 2+2 coulomb 4", 0, 40)]
    public void Histograms_AgreeWithTheDensitiesAndThePairDistances(string method, string system, double temperature, int samples)
    {
        Sampled point = Images.Run(method, system, temperature, samples, Many);
        double[][][] shots = Images.Of(point);
        int up = point.Settings.System.Species[0];
        static double Place(double[] at) => at is [var x] ? x : Images.Distance(at, new double[at.Length]);
        static IEnumerable<double> Within(double[][] species) =>
            species.SelectMany((one, index) => species.Take(index).Select(other => Images.Distance(one, other)));

        double Miss(string profile, Func<double[][], IEnumerable<double>> values, int species = 0) =>
            Images.LargestMiss(shots.SelectMany(values), Images.Bins(point.Averages.Find(profile)!, species));

        double[] misses =
        [
            Miss("density", shot => shot.Select(Place)),
            Miss("species_density", shot => shot[..up].Select(Place)),
            Miss("species_density", shot => shot[up..].Select(Place), species: 1),
            Miss("pair_distances.like", shot => [.. Within(shot[..up]), .. Within(shot[up..])]),
            Miss("pair_distances.unlike", shot => shot[..up].SelectMany(one => shot[up..].Select(other => Images.Distance(one, other)))),
        ];

        Assert.Equal(Many, shots.Length);
        Assert.All(misses, miss => Assert.InRange(miss, 0, Noise));
    }

    /// <summary>The weight exp(x − ½) moves a standard normal distribution by 1.</summary>
    [Fact]
    public void Reservoirs_FollowTheWeights_AlsoBetweenRunsOfOtherLengths()
    {
        var settings = new RunSettings { Method = Method.Collapse, Temperature = 1, System = TestSystem.Parse("1D 1"), Shots = Many };
        ShotReservoir Filled(ulong seed, int samples, double centre)
        {
            (var reservoir, var drawn) = (new ShotReservoir(settings with { Seed = seed }), new Configurations([], 100, coordinates: 1));
            for (int sample = 0; sample < samples; sample++)
            {
                var random = new RandomStream(seed, sample);
                for (int index = 0; index < drawn.Count; index++)
                {
                    random.Normals(drawn[index]);
                    drawn.Weights[index] = Math.Exp(drawn[index][0] - 0.5);
                    drawn[index][0] += centre;
                }

                reservoir.Offer(drawn, sample);
            }

            return reservoir;
        }

        ShotReservoir pooled = Filled(seed: 1, samples: 900, centre: 0);
        pooled.Pool(Filled(seed: 2, samples: 300, centre: 100));
        float[] shots = [.. pooled.ToShots().Coordinates];

        Assert.Equal(0.25, shots.Count(x => x > 50) / (double)Many, Noise);
        Assert.Equal(1, shots.Average(x => x > 50 ? x - 100 : x), 2 * Noise);
        Assert.InRange(shots.Distinct().Count(), 0.99 * Many, Many);
    }

    [Theory]
    [MemberData(nameof(EverySampler))]
    public void Shots_ChangeNoOtherNumber_AndKeepTheirBitsThroughRestores(string method, string system, double temperature)
    {
        RunSettings without = Settings(method, system, temperature), with = without with { Shots = 5 };
        Simulation plain = new(without), straight = new(with), restored = new(with);
        plain.AdvanceTo(12);
        straight.AdvanceTo(12);

        foreach (int length in (int[])[1, 2, 5, 12])
        {
            for (bool reached = false; !reached; restored = Simulation.Restore(with, restored.Save()))
            {
                using var stop = new CancellationTokenSource(millisecondsDelay: 10);
                reached = restored.AdvanceTo(length, temperature > 0 ? default : stop.Token);
            }
        }

        Averages averages = Reduction.Of(with, [straight.Record()])!;
        Assert.Equal(straight.Save(), restored.Save());
        Assert.Equal(5, averages.Shots!.Count);
        Assert.Equal(
            Reduction.Of(without, [plain.Record()])!.Measurements.SelectMany(result => result.Values),
            averages.Measurements.SelectMany(result => result.Values));
        Assert.Contains("Shots", Assert.Throws<InvalidDataException>(() => Simulation.Restore(with, plain.Save())).Message);
    }

    [Fact]
    public void Checkpoint_OfAnyLength_HasTheSameSize()
    {
        var run = new Simulation(Settings("collapse", "1D 1", temperature: 1) with { Shots = 100 });
        run.AdvanceTo(600);
        int size = run.Save().Length;

        run.AdvanceTo(20_000);

        Assert.Equal(size, run.Save().Length);
    }

    [Fact]
    public void ShortRuns_GiveEachShotOnce_AndSayThatThereAreFewer()
    {
        Sampled point = Images.Run("collapse", "2D 1", temperature: 1, samples: 80, shots: 1_000);
        Warning few = Assert.Single(Judge.Point(point.Settings, point.Averages).Warnings, warning => warning.Kind == WarningKind.FewShots);

        Assert.Equal(60, point.Averages.Shots!.Count);
        Assert.Equal(60, Images.Of(point).DistinctBy(shot => shot[0][0]).Count());
        Assert.Contains("60 of the 1000", few.Message);
        Assert.False(few.Doubts("energy"));
    }

    /// <summary>The guide of an open shell points somewhere. Its shots must not.</summary>
    [Theory]
    [InlineData("2D 2 coulomb 2")]
    [InlineData("3D 2 coulomb 2")]
    public void GroundStateOfARoundTrap_HasNoDirection(string system)
    {
        double[][] places = [.. Images.Of(Images.Run("correlated", system, temperature: 0, samples: 30, Many)).Select(shot => shot[0])];
        int dimensions = places[0].Length;
        double MeanProduct(int first, int second) => places.Average(at => at[first] * at[second] / at.Sum(x => x * x));

        Assert.All(Enumerable.Range(0, dimensions), axis =>
        {
            Assert.Equal(1.0 / dimensions, MeanProduct(axis, axis), Noise);
            Assert.Equal(0, MeanProduct(axis, (axis + 1) % dimensions), Noise);
        });
    }

    [Fact]
    public void TooManyShots_AreRefusedWithTheirLimit()
    {
        RunSettings settings = Settings("collapse", "3D 20", temperature: 1) with { Shots = 20_000 };

        Assert.Contains("0 to 16666", Assert.Single(settings.Problems()));
    }

    private static RunSettings Settings(string method, string system, double temperature) =>
        new() { Method = Method.Named(method), Temperature = temperature, System = TestSystem.Parse(system), BurnIn = 1 };
}
