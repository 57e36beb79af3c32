using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Walks;

public sealed class CorrelatedTests
{
    [Theory]
    [InlineData("1D 2+2", 0.5, 0, 1e-12)]
    [InlineData("2D 3+3", 1, 0, 1e-12)]
    [InlineData("3D 4", 0.25, 1e-9, 1e-3)]
    public void Walk_WithoutAForce_AddsOnlyWhatTheBarrierDoes(string system, double temperature, double barrier, double most)
    {
        RunSettings settings =
            Settings(system, temperature) with { Numerics = new(1e-5, barrier, 1e-5), BurnIn = 4, Walk = new() { Every = 1 } };

        Averages averages = Sampled.Run(settings, replicas: 1, length: 24).Averages;

        Assert.Equal(averages.Find("mean_field_energy")!.Values[0].Mean, averages.Energy.Mean, most);
        Assert.InRange(averages.Convergence.LogWeightSpread!.Value, 0, most);
    }

    // The two-body energies of reference/benchmarks.json; the phase of the determinant leaves up to 0.02.
    [Theory, Trait("Stage", "2")]
    [InlineData("2D 1+1 coulomb 1", 0.5, 3.68514, 0.05)]
    [InlineData("1D 1+1 contact 2.8", 0.25, 1.66688, 0.2)]
    public void PlainGuide_GivesTheExactEnergyOfTwoFermions_AndMarksWhatItLeaves(
        string system, double temperature, double exact, double meanFieldExcess)
    {
        Averages averages = Sampled.Run(Plain(system, temperature), replicas: 4, length: 1500).Averages;

        Assert.Equal(exact, averages.Energy.Mean, 0.02 + 4 * averages.Energy.Error!.Value);
        Assert.InRange(averages.Energy.Error.Value, 0, 0.02);
        Assert.True(averages.Find("mean_field_energy")!.Values[0].Mean > exact + meanFieldExcess);
        Assert.Equal(
            ["heat_capacity", "occupations", "species_occupations"],
            averages.Measurements.Where(measurement => measurement.IsMeanField).Select(measurement => measurement.Name));
        Assert.True(Precision.Meets(averages, null, targetEnergyError: 0.02));
        Assert.False(Precision.Meets(averages, null, targetEnergyError: 1e-4));
    }

    [Fact, Trait("Stage", "2")]
    public void PairDistances_OfTwoElectrons_ShowTheHoleThatOneDeterminantMisses()
    {
        double Close(Method method) => Sampled.Run(Settings("2D 1+1 coulomb 1", 0.25) with { Method = method }, replicas: 4, length: 2000)
            .Averages.Find("pair_distances.unlike")!.Values.Take(4).Sum(value => value.Mean);

        Assert.InRange(Close(Method.Correlated) / Close(Method.Collapse), 0.3, 0.85);
    }

    [Theory, Trait("Stage", "2")]
    [InlineData("1D 1+1 contact -10", 300, "form a cluster")]
    [InlineData("1D 1+1 contact -5", 5_000, "ln R scatters")]
    [InlineData("2D 1+1 coulomb 1", 90, "walks are worth")]
    public void Warning_WhenFewSamplesCarryTheWeight_IsGivenAndKeepsTheTargetUnmet(string system, int samples, string words)
    {
        Averages averages = Sampled.Run(Plain(system, 0.5), replicas: 1, samples).Averages;

        Assert.Contains(words, averages.Convergence.WeightWarning);
        Assert.False(Precision.Meets(averages with { Convergence = averages.Convergence with { Warning = null } }, null, 1e9));
    }

    [Fact]
    public void Walk_ThatCannotResolveTheForce_IsRefusedBeforeItStarts()
    {
        var paper = new RunSettings { Method = Method.Correlated, Temperature = 1, Walk = new() { Guide = WalkGuide.Plain } };

        Assert.Contains("cannot resolve", Assert.Throws<ArgumentException>(() => new Simulation(paper)).Message);
        Assert.Single(paper.WithDefaults().Problems());
        Assert.Empty((paper with { Walk = paper.Walk with { Step = 5e-6 } }).Problems());
        Assert.Empty((paper with { Walk = new() }).Problems());
        Assert.Equal(0.07 * 0.04, Plain("1D 2 gaussian 5 0.2", 1).WithDefaults().Walk.Step!.Value, 1e-12);
    }

    [Fact]
    public void Gaussian_TooNarrowForThePairFactor_KeepsThePlainGuide()
    {
        RunSettings narrow = Settings("1D 2 gaussian 5 0.0009", 1);

        Assert.Equal(WalkGuide.Plain, narrow.WithDefaults().Walk.Guide);
        Assert.Contains("soft guide cannot", Assert.Single((narrow with { Walk = new() { Guide = WalkGuide.Soft } }).Problems()));
    }

    private static RunSettings Plain(string system, double temperature) =>
        Settings(system, temperature) with { Walk = new() { Guide = WalkGuide.Plain } };

    private static RunSettings Settings(string system, double temperature) =>
        new() { Method = Method.Correlated, Temperature = temperature, System = TestSystem.Parse(system) };
}
