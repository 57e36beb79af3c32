using MathNet.Numerics.Statistics;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Statistics;

public sealed class DiagnosticsTests
{
    private readonly Random _random = new(2);

    [Fact]
    public void RHat_FollowsItsDefinition()
    {
        double[][] replicas = [.. Enumerable.Range(0, 3).Select(_ => Series.Correlated(_random, 20, 256).ToArray())];
        double[][] halves = [.. replicas.SelectMany(series => series.Chunk(128))];
        double within = halves.Average(half => half.Variance()), between = halves.Select(half => half.Average()).Variance();

        Assert.Equal(
            Math.Sqrt(127.0 / 128 + between / within), Series.Reduce(Method.Collapse, replicas).Convergence.RHat!.Value, 1e-12);
    }

    [Theory, Trait("Stage", "2")]
    [InlineData("collapse", 1, 15, 5000)]
    [InlineData("collapse", 8, 3, 200)]
    [InlineData("thermometer", 8, 300, 1000)]
    public void Warning_OnStationaryRuns_IsRare(string method, int replicas, double time, int length) => Assert.InRange(
        Enumerable.Range(0, 200)
            .Count(_ => Warning(Method.Named(method), replicas, _ => Series.Correlated(_random, time, length)) is not null), 0, 1);

    [Theory]
    [InlineData("collapse", 2)]
    [InlineData("thermometer", 1)]
    public void Warning_OnRunsShortForTheirMemory_CountsTheIndependentSamples(string method, int replicas) =>
        Assert.Contains("independent samples", Warning(Method.Named(method), replicas, _ => Series.Correlated(_random, 100, 500)));

    [Fact]
    public void Warning_OnOneLongTrajectory_AsksForReplicas() =>
        Assert.Contains("Raise replicas", Warning(Method.Thermometer, 1, _ => Series.Correlated(_random, 1, 5000)));

    [Fact]
    public void Warning_OnAFewCycles_AsksForMore() =>
        Assert.Contains("Raise run.cycles", Warning(Method.Thermometer, 8, _ => Series.Correlated(_random, 1, 20)));

    [Fact]
    public void Warning_OnReplicasThatDisagree_NamesRHat() =>
        Assert.Contains(
            "R-hat", Warning(Method.Collapse, 60, replica => Series.Correlated(_random, 1, 200).Select(x => x + replica % 2)));

    [Theory]
    [InlineData("collapse", "run.samples")]
    [InlineData("thermometer", "run.cycles")]
    public void Warning_OnRunsThatStillRelax_AsksForBurnIn(string method, string key)
    {
        string? warning = Warning(
            Method.Named(method), 16, _ => Series.Correlated(_random, 1, 2000).Select((x, i) => x + 2 * Math.Exp(-i / 100.0)));

        Assert.Contains("run.burn_in", warning);
        Assert.Contains(key, warning);
    }

    [Fact]
    public void Warning_OnAFrozenPointWithNumericalDrift_IsAbsent() =>
        Assert.Null(Warning(Method.Collapse, 8, _ => Enumerable.Range(0, 500).Select(index => 8 + 1e-10 * index)));

    [Fact]
    public void Warning_WithoutAThermostat_IsAbsent() =>
        Assert.Null(Warning(Method.None, 8, _ => Enumerable.Range(0, 500).Select(index => 8 + 1e-3 * index)));

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Warning_OnAHandfulOfSamples_AsksForMore(int samples) =>
        Assert.Contains("Raise run.samples", Warning(Method.Collapse, 1, _ => Series.Correlated(_random, 1, samples)));

    private static string? Warning(Method method, int replicas, Func<int, IEnumerable<double>> series) =>
        Series.Reduce(method, Enumerable.Range(0, replicas).Select(series)).Convergence.Warning;
}
