using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Observables;

/// <summary>Densities that are hard to sample: far tails, and clouds narrower than the grid.</summary>
public sealed class ThinDensityTests
{
    [Fact]
    public void Tail_ThatFewSamplesReach_HasNoErrorBar()
    {
        var settings = new RunSettings { Method = Method.Collapse, Temperature = 10, System = TestSystem.Parse("3D 2") };

        Averages averages = Sampled.Run(settings, replicas: 4, length: 5_000).Averages;

        (Estimate Measured, double Exact)[] points =
            [.. averages.Density.Zip(new FreeGas(settings.System).Density(10, averages.Positions))];
        Assert.Null(points[^1].Measured.Error);
        Assert.True(points.Count(point => point.Measured.Error is not null) > points.Length / 3);
        Assert.All(points, point => Assert.True(double.IsFinite(point.Measured.Mean)));
        Assert.All(
            points.Where(point => point.Measured.Error is not null),
            point => Assert.InRange(Math.Abs(point.Measured.Mean - point.Exact) / point.Measured.Error!.Value, 0, 5));
    }

    [Theory, Trait("Stage", "2")]
    [InlineData("2D 1+1 coulomb 1")]
    [InlineData("2D 2+1 coulomb 4")]
    [InlineData("3D 2+1 coulomb 4")]
    public void RadialDensity_IsFarLessNoisyAtTheCentreThanItsBin_AndHoldsItsFermions(string system)
    {
        var settings = new RunSettings { Method = Method.Correlated, Temperature = 0.25, System = TestSystem.Parse(system) };
        int dimensions = settings.System.Dimensions;

        Averages averages = Sampled.Run(settings, replicas: 2, length: 600).Averages;

        double spacing = averages.Positions[1], surface = (dimensions - 1) * Math.Tau;

        // Counting alone, errors would go as the inverse root of the rings' volumes.
        double ofBins = Math.Sqrt(dimensions == 2 ? 6 * 8 : 12 * 8 * 8);
        Assert.InRange(averages.Density[0].Error!.Value / averages.Density[8].Error!.Value, 0, ofBins / 2);
        Assert.Equal(
            settings.Fermions,
            averages.Density.Zip(averages.Positions, (n, r) => n.Mean * surface * Math.Pow(r, dimensions - 1)).Sum() * spacing, 0.03);
    }

    [Fact, Trait("Stage", "2")]
    public void Walks_ThatLoseAllWeight_LeaveAnEmptyDensityAndAWarning()
    {
        var system = TestSystem.Parse("2D 12+12+12+12 coulomb 200");
        var settings = new RunSettings { Method = Method.Correlated, Temperature = 0.5, BurnIn = 0, System = system };

        Averages averages = Sampled.Run(settings, replicas: 1, length: 1).Averages;

        Assert.All(averages.Density, density => Assert.Equal(default, density));
        Assert.NotNull(averages.Convergence.WeightWarning);
    }

    [Theory]
    [InlineData("collapse")]
    [InlineData("correlated")]
    public void BoundCluster_HoldsAllItsFermions(string method)
    {
        var settings = new RunSettings
        {
            Method = Method.Named(method),
            Temperature = 2,
            BurnIn = 10,
            Walk = new() { Every = 4 },
            System = TestSystem.Parse("1D 1+1+1+1 contact -20"),
        };

        Averages averages = Sampled.Run(settings, replicas: 2, length: 50).Averages;

        Assert.Equal(4, averages.Density.Sum(density => density.Mean) * (averages.Positions[1] - averages.Positions[0]), 0.02);
    }
}
