using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Walks;

/// <summary>
/// The allowances are those of docs/validation.md: 0.035 ħω in the energy, 0.01 in an occupation and 3 % in the heat capacity.
/// </summary>
public sealed class SoftGuideTests
{
    [Theory, Trait("Stage", "2")]
    [InlineData("2D 1+1 coulomb 4")]
    [InlineData("2D 1+1 coulomb 2 gaussian -3 0.6")]
    [InlineData("3D 2 coulomb 2 gaussian 8 0.8")]
    [InlineData("1D 1+1 contact 3 gaussian 2 0.8 gaussian -1 1.5")]
    public void Energy_OfAnySumOfForces_IsThatOfTheTwoBodyEquation(string system)
    {
        RunSettings settings = Settings(system, 0.5);

        Quantity energy = Judge.Point(settings, Sampled.Run(settings, replicas: 2, length: 2_000).Averages).Energy;

        Assert.InRange(energy.Measured!.Value.Error!.Value, 0, 0.02);
        Assert.Equal(energy.Exact!.Value, energy.Measured.Value.Mean, 0.035 + 3 * energy.Measured.Value.Error.Value);
    }

    // From reference/strong.json. The determinants alone have p₀ = 0.96.
    [Fact, Trait("Stage", "2")]
    public void Occupations_OfTwoAtoms_AreTheExactOnes_ForEachSpeciesToo()
    {
        double[] exact = [1.70299 / 2, 0.23707 / 2, 0.04272 / 2, 0.0075 / 2];

        Averages averages = Sampled.Run(Settings("1D 1+1 contact 2.8", 0.25), replicas: 2, length: 2_000).Averages;

        IReadOnlyList<Estimate> species = averages.Find("species_occupations")!.Values;
        foreach (IEnumerable<Estimate> measured in new[] { averages.Occupations, species, species.Skip(species.Count / 2) })
        {
            Assert.All(measured.Zip(exact), p => Assert.Equal(p.Second, p.First.Mean, 0.01 + 3 * p.First.Error!.Value));
            Assert.InRange(measured.First().Error!.Value, 0, 0.015);
        }

        Assert.DoesNotContain(averages.Measurements, measurement => measurement.IsMeanField);
        Assert.Equal(6, averages.Find("occupations")!.Corrected!.Count);
    }

    [Fact, Trait("Stage", "2")]
    public void HeatCapacity_WhenWarm_IsRight()
    {
        Measurement warm = Sampled.Run(Settings("2D 1+1 coulomb 2", 0.5), replicas: 2, length: 3_000).Averages.Find("heat_capacity")!;

        Assert.Equal(2.55685, warm.Values[0].Mean, 0.03 * 2.55685 + 3 * warm.Values[0].Error!.Value);
        Assert.InRange(warm.Values[0].Error!.Value, 0, 0.25);
        Assert.Null(warm.Note);
    }

    // Noise alone lifts about one value in six above its error, so a single run would not do.
    [Fact, Trait("Stage", "2")]
    public void HeatCapacity_WhenColdAndShort_SaysThatItIsOnlyNoise()
    {
        RunSettings settings = Settings("2D 1+1 coulomb 2", 0.1);

        Measurement[] capacities =
            [.. Enumerable.Range(1, 8).Select(seed => Sampled.Run(settings, 1, length: 150, seed).Averages.Find("heat_capacity")!)];

        Assert.Contains(capacities, capacity => capacity.Note?.Contains("ΔE/ΔT", StringComparison.Ordinal) == true);
        Assert.All(capacities.Where(capacity => capacity.Note is null), capacity =>
            Assert.InRange(capacity.Values[0].Error!.Value, 0, capacity.Values[0].Mean));
    }

    [Fact, Trait("Stage", "2")]
    public void PapersForce_AddsHalfOfWhatTheMeanFieldDoes()
    {
        Averages averages = Sampled.Run(Settings("1D 2 gaussian 30000 0.01", 0.1), replicas: 2, length: 300).Averages;

        Assert.Equal(2.00532, averages.Energy.Mean, 0.05 * 0.00532 + 3 * averages.Energy.Error!.Value);
        Assert.InRange(averages.Energy.Error.Value, 0, 3e-4);
    }

    [Fact]
    public void WithoutAForce_NothingIsNoisierThanWithThePlainGuide()
    {
        RunSettings soft = Settings("2D 2+2", 1);
        IEnumerable<Estimate> Results(RunSettings settings) =>
            Sampled.Run(settings, replicas: 1, length: 150).Averages.Measurements.SelectMany(measurement => measurement.Values);

        Assert.Equal(Results(soft with { Walk = new() { Guide = Plans.WalkGuide.Plain } }), Results(soft));
    }

    [Fact, Trait("Stage", "2")]
    public void BoundCluster_IsWarnedOf()
    {
        RunSettings settings = Settings("1D 2+1 gaussian -20 0.7", 0.5);

        Verdict verdict = Judge.Point(settings, Sampled.Run(settings, replicas: 2, length: 200).Averages);

        Assert.Contains(verdict.Warnings, warning => warning.Kind == WarningKind.UnevenWeights);
    }

    [Fact]
    public void StepTooLongForAWell_IsWarnedOf_ByWhatTheFloorCuts()
    {
        RunSettings settings = Settings("1D 2+1 gaussian -20 0.7", 0.5) with { Walk = new() { Step = 0.1 } };

        Verdict verdict = Judge.Point(settings, Sampled.Run(settings, replicas: 2, length: 300).Averages);

        Assert.Contains("walk.step", Assert.Single(verdict.Warnings, warning => warning.Kind == WarningKind.ClippedWalk).Message);
    }

    [Theory, Trait("Stage", "2")]
    [InlineData("2D 2+1 coulomb 100", 64, "between samples")]
    [InlineData("2D 2+1 coulomb 4", 8, "walk.pairs")]
    public void WideSpread_IsBlamedOnItsOwnCause(string system, int pairs, string words)
    {
        RunSettings settings = Settings(system, pairs == 8 ? 0.02 : 0.1) with { Walk = new() { Pairs = pairs }, BurnIn = 10 };

        Assert.Contains(words, Sampled.Run(settings, replicas: 2, length: 110).Averages.Convergence.WeightWarning);
    }

    private static RunSettings Settings(string system, double temperature) =>
        new() { Method = Method.Correlated, Temperature = temperature, System = TestSystem.Parse(system) };
}
