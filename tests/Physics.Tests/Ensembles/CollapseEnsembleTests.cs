using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Tests.Ensembles;

/// <summary>Short versions of the checks in tests/Validation.</summary>
/// <remarks>
/// The seeds are fixed, but another processor rounds differently and so draws anew: chance alone must not fail a test.
/// </remarks>
public sealed class CollapseEnsembleTests
{
    [Theory]
    [InlineData(1, 1.0, 2000)]
    [InlineData(2, 7.5, 3000)]
    [InlineData(4, 0.1, 150)]
    [InlineData(4, 0.625, 1000)]
    [InlineData(4, 1.25, 2000)]
    [InlineData(8, 2.5, 600)]
    public void Averages_OfTheIdealGas_AreCanonical(int fermions, double temperature, int samples)
    {
        var point = Sampled.Collapse(fermions, PairForce.None, temperature, replicas: 8, samples);

        Assert.All([point.OccupationDistance, point.DensityDistance, point.EnergyDistance, point.HeatCapacityDistance],
            d => Assert.InRange(d, 0, 5));
        Assert.Null(point.Averages.Convergence.Warning);

        // Inflated errors would pass the above. The samples' variance is at most CT², and their memory about 2T.
        double variance = point.Gas.HeatCapacity(temperature) * temperature * temperature;
        double expected = Math.Sqrt(variance * (2 * temperature + 1) / point.Averages.Convergence.Samples);
        Assert.InRange(point.Averages.Energy.Error!.Value, 0, 1.3 * expected);
    }

    [Theory, Trait("Stage", "2")]
    [InlineData(0)]
    [InlineData(4)]
    [InlineData(7)]
    [InlineData(11)]
    public void Averages_WithAPairForce_AreWithinTheMeanFieldLimit(int index)
    {
        ThermalReference row = ThermalReference.Rows[index];
        (double occupationLimit, double energyLimit) = row.MeanFieldLimit;

        Averages averages = Sampled.Collapse(row.Fermions, row.Force, row.T, replicas: 8, samples: 800).Averages;

        Assert.Equal(row.Energy, averages.Energy.Mean, energyLimit * row.Energy + 4 * averages.Energy.Error!.Value);
        Assert.All(averages.Occupations.Zip(row.Occupations),
            p => Assert.Equal(p.Second, p.First.Mean, occupationLimit + 4 * (p.First.Error ?? 0)));
    }

    [Theory, Trait("Stage", "2")]
    [InlineData(1, 850)]
    [InlineData(8, 150)]
    public void Errors_OverManySeeds_MatchTheScatterAboutTheTruth(int replicas, int samples)
    {
        double[] pulls =
        [
            .. Enumerable.Range(1, 100).Select(seed => Sampled.Collapse(2, PairForce.None, 1.25, replicas, samples, seed))
                .Select(point => (point.Averages.Energy.Mean - point.Gas.Energy(1.25)) / point.Averages.Energy.Error!.Value),
        ];

        Assert.InRange(Math.Sqrt(pulls.Average(pull => pull * pull)), 0.72, 1.35);
    }
}
