using CsCheck;
using MathNet.Numerics.Statistics;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Statistics;

public sealed class ReductionTests
{
    private static readonly double[] Awkward = [0, 1e-200, -1e-17, 8, 8.1, 1e9];
    private static readonly Gen<double> AwkwardValue = Gen.Int[0, Awkward.Length - 1].Select(index => Awkward[index]);

    private readonly Random _random = new(1);

    [Theory, Trait("Stage", "2")]
    [InlineData(1, new[] { 300 })]
    [InlineData(3, new[] { 500 })]
    [InlineData(15, new[] { 5000 })]
    [InlineData(15, new[] { 1000 })]
    [InlineData(3, new[] { 128, 128, 128, 128, 128, 128, 128, 128 })]
    [InlineData(15, new[] { 500, 500, 500, 500, 500, 500, 500, 500 })]
    [InlineData(5, new[] { 2000, 700, 90, 3, 0 })]
    public void Errors_OfAMixingChain_CoverTheTruth95TimesIn100(double time, int[] lengths)
    {
        Averages[] trials =
            Trials(1000, () => Series.Reduce(Method.Collapse, lengths.Select(length => Series.Correlated(_random, time, length))));

        Assert.InRange(Coverage(trials.Select(trial => trial.Energy), Series.Mean), 0.91, 0.975);
        Assert.InRange(Coverage(trials.Select(trial => trial.HeatCapacity!.Value), 0.25), 0.88, 0.975);
        Assert.InRange(trials.Average(trial => trial.Convergence.AutocorrelationTime!.Value) / time, 0.9, 1.15);
    }

    [Fact]
    public void Errors_OfEightMixingReplicas_HaveHundredsOfDegreesOfFreedom()
    {
        Convergence convergence = Series.Reduce(Method.Collapse, Replicas(8, 3, 5000)).Convergence;

        Assert.Equal(40_000, convergence.Samples);
        Assert.InRange(convergence.DegreesOfFreedom, 250, 504);
        Assert.InRange(convergence.EffectiveSamples!.Value, 40_000 / 4, 40_000 / 2.3);
        Assert.InRange(convergence.RHat!.Value, 0.999, 1.003);
    }

    [Theory]
    [InlineData("thermometer", 8, 0)]
    [InlineData("none", 2, 0)]
    [InlineData("collapse", 8, 0.3)] // Each replica is stuck at a level of its own.
    [InlineData("collapse", 100, 0)]
    public void Errors_WhereBatchesAreUnsafeOrNeedless_ComeFromWholeReplicas(string method, int count, double offset)
    {
        double[][] replicas =
            [.. Replicas(count, 1, 500).Select((series, index) => series.Select(x => x + offset * (index % 2)).ToArray())];

        Averages averages = Series.Reduce(Method.Named(method), replicas);

        Assert.Equal(count - 1, averages.Convergence.DegreesOfFreedom);
        Assert.Equal(replicas.Select(series => series.Average()).StandardDeviation() / Math.Sqrt(count),
            averages.Energy.Error!.Value, 1e-12);
    }

    [Fact]
    public void Errors_OfOneRealTimeRun_ComeFromItsBlocks()
    {
        Averages averages = Series.Reduce(Method.Thermometer, Replicas(1, 10, 8000));

        Assert.InRange(averages.Energy.Error!.Value / Math.Sqrt(10.0 / 8000), 0.7, 1.3);
        Assert.Null(averages.HeatCapacity);
    }

    [Fact]
    public void Temperatures_CarryTheErrorOfTheirExcitation()
    {
        Averages averages = Series.Reduce(Method.Thermometer, Replicas(8, 1, 100));

        // One oscillator: T = 1/ln(1 + 1/E). Two of frequency π: T = π/ln(1 + 2π/E).
        (double energy, double error) = (averages.Energy.Mean, averages.Energy.Error!.Value);
        double temperature = 1 / Math.Log(1 + 1 / energy), reading = Math.PI / Math.Log(1 + Math.Tau / energy);
        Assert.Equal(temperature, averages.FermionTemperature.Mean, 1e-9);
        Assert.Equal(error * temperature * temperature / (energy * (energy + 1)), averages.FermionTemperature.Error!.Value, 1e-5);
        Assert.Equal(reading, averages.ThermometerTemperature!.Value.Mean, 1e-9);
        Assert.Equal(error * 2 * reading * reading / (energy * (energy + Math.Tau)),
            averages.ThermometerTemperature.Value.Error!.Value, 1e-5);
    }

    [Fact]
    public void Means_OfUnequalReplicas_WeighEverySampleAlike()
    {
        Averages averages = Series.Reduce(Method.Collapse, Enumerable.Repeat(1.0, 301), Enumerable.Repeat(5.0, 99), []);

        Assert.Equal(1.99, averages.Energy.Mean, 1e-12);
        Assert.Equal(0.0199, averages.Occupations[0].Mean, 1e-12);
        Assert.Equal([-1, 0, 1], averages.Positions);
    }

    [Fact]
    public void Result_WithoutSamples_IsNull() => Assert.Null(Series.Reduce(Method.Collapse, [[], []]));

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 1000)]
    [InlineData(8, 777)]
    public void Errors_OfAConstantSeries_AreNull(int replicas, int length)
    {
        Averages averages = Series.Reduce(Method.Collapse, Enumerable.Repeat(Enumerable.Repeat(8.1, length), replicas));

        Assert.Equal(8.1, averages.Energy.Mean, 1e-13);
        Assert.All(Estimates(averages), estimate => Assert.Null(estimate.Error));
        Assert.Equal((null, null), (averages.Convergence.AutocorrelationTime, averages.Convergence.RHat));
    }

    [Fact]
    public void Result_OfAnyShortSeries_IsFiniteWithPositiveErrors() =>
        Gen.Select(Series.AnyMethod, AwkwardValue.Array[1, 70].Array[1, 4], Gen.Bool).Holds(
            given =>
            {
                var (method, replicas, frozen) = given;
                Averages averages = Series.Reduce(method, replicas.Select(series => series.Select(x => frozen ? series[0] : x)));
                Convergence convergence = averages.Convergence;

                Assert.All(Estimates(averages), estimate => Assert.True(double.IsFinite(estimate.Mean)));
                Assert.All(
                    [.. Estimates(averages).Select(estimate => estimate.Error), convergence.AutocorrelationTime,
                        convergence.EffectiveSamples, convergence.RHat],
                    figure => Assert.True(figure is null or > 0 and < double.PositiveInfinity));
            },
            cases: 2000);

    [Fact]
    public void Add_SumsThatAreNotFinite_AreRefused() =>
        Assert.Throws<ArgumentException>(() => Series.Reduce(Method.Collapse, [[1, double.NaN]]));

    private static Averages[] Trials(int count, Func<Averages> trial) => [.. Enumerable.Range(0, count).Select(_ => trial())];

    private static double Coverage(IEnumerable<Estimate> estimates, double truth) =>
        estimates.Average(estimate => Math.Abs(estimate.Mean - truth) <= 1.96 * estimate.Error ? 1.0 : 0);

    private static IEnumerable<Estimate> Estimates(Averages averages) =>
    [
        averages.Energy, averages.FermionTemperature, .. averages.Occupations, .. averages.Density,
        .. new[] { averages.HeatCapacity, averages.ThermometerTemperature }.OfType<Estimate>(),
    ];

    private IEnumerable<IEnumerable<double>> Replicas(int count, double time, int length) =>
        Enumerable.Range(0, count).Select(_ => Series.Correlated(_random, time, length));
}
