using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Dynamics;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Statistics;

/// <summary>Points whose replicas look like more evidence than they are.</summary>
public sealed class ShortOrCopiedRunTests
{
    [Theory]
    [InlineData("thermometer", 2, 0.04)]
    [InlineData("none", 2, 0.04)]
    [InlineData("none", 0, 0)]
    public void Replicas_FromOneGivenStart_AreAnalysedAsOneRun(string method, int thermometerStart, double coupling)
    {
        var settings = new RunSettings
        {
            Method = Method.Named(method),
            Temperature = 2.5,
            Fermions = 2,
            Thermometer = new() { Coupling = coupling },
            StartFermions = Probe.RandomPackets(2, seed: 1),
            StartThermometer = Probe.RandomPackets(thermometerStart, seed: 2),
        };
        Averages four = Sampled.Run(settings, replicas: 4, length: 70).Averages;

        Assert.Contains("4 replicas are one run", four.Convergence.Warning);
        Assert.Equal(511, four.Convergence.Samples);
        Assert.NotNull(four.Occupations[0].Error);
    }

    [Theory, Trait("Stage", "2")]
    [InlineData(40, 400, 51, "cannot be judged")]
    [InlineData(40, 400, 52, "cannot be judged")]
    [InlineData(40, 8, 4_000, "run.burn_in")]
    public void Warning_OnRunsThatMayStillRememberTheirStart_IsGiven(double temperature, int replicas, int samples, string words) =>
        Assert.Contains(words, Sampled.Collapse(2, PairForce.None, temperature, replicas, samples).Averages.Convergence.Warning);

    [Fact]
    public void Warning_OnABurnInShortOfTheMeasuredMemory_IsGiven()
    {
        var settings = new RunSettings { Method = Method.Collapse, Temperature = 2, Fermions = 1, BurnIn = 10 };
        RunRecord record = Series.Record(Series.Correlated(new Random(5), time: 30, count: 50_000));

        Assert.Contains("run.burn_in", Reduction.Of(settings, [record])!.Convergence.Warning);
        Assert.Null(Reduction.Of(settings with { BurnIn = 100 }, [record])!.Convergence.Warning);
    }

    [Fact]
    public void Levels_WhenAskedFor_HoldTheFermionsOfASelfBoundGas()
    {
        var settings = new RunSettings { Method = Method.Collapse, Temperature = 0.3, Fermions = 4, Interaction = new(-100, 0.7) };
        double Recorded(int? levels) =>
            Sampled.Run(settings with { Levels = levels, BurnIn = 5 }, replicas: 1, length: 10).Averages.Occupations.Sum(p => p.Mean);

        Assert.InRange(Recorded(null), 0, 3.99);
        Assert.Equal(4, Recorded(600), 1e-5);
    }
}
