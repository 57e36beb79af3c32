using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Observables;

public sealed class SpeciesDensityTests
{
    [Theory]
    [InlineData("collapse", "1D 3+1", 0.7, "density")]
    [InlineData("collapse", "2D 2+1+1", 0.5, "density")]
    [InlineData("correlated", "2D 2+1 omega 2", 0.5, "axis_densities.y")]
    [InlineData("correlated", "2D 3+1 field 1", 0, "density")]
    public void FreeSpecies_HaveTheDensitiesOfGasesOfTheirOwn(string method, string system, double temperature, string whole)
    {
        (RunSettings settings, Averages averages) = Run(method, system, temperature, samples: 400);
        Comparison bySpecies = Judge.Point(settings, averages).Find($"species_{whole}")!;
        IReadOnlyList<double> places = bySpecies.Axes[1].Values;

        double[] alone =
        [
            .. from count in settings.System.Species
               let gas = new FreeGas(settings.System with { Species = [count] })
               from density in whole == "density" ? gas.Density(temperature, places) : gas.AxisDensity(temperature, axis: 1, places)
               select density,
        ];

        Assert.Equal(alone, bySpecies.Values.Select(value => value.Ideal!.Value));
        Assert.All(bySpecies.Values, value =>
            Assert.Equal(value.Ideal!.Value, value.Measured!.Value.Mean, 5 * (value.Measured.Value.Error ?? 0) + 1e-3));
    }

    [Theory]
    [InlineData("correlated", "1D 2+1 contact 0.3", 0.5)]
    [InlineData("correlated", "2D 2+1 coulomb 3", 0.5)]
    [InlineData("correlated", "1D 2+1 contact 3", 0)]
    [InlineData("none", "3D 2+1 coulomb 1", 1)]
    public void Species_AddUpToTheWholeDensity(string method, string system, double temperature)
    {
        Averages averages = Run(method, system, temperature, samples: 10).Averages;
        Estimate[][] bySpecies = [.. averages.Find("species_density")!.Values.Chunk(averages.Density.Count)];

        Assert.All(averages.Density, (whole, at) => Assert.Equal(whole.Mean, bySpecies.Sum(species => species[at].Mean), 1e-10));
    }

    /// <summary>Its ⟨x²⟩ is 0.5 without the force, and that of the mean atom 1.08.</summary>
    [Fact]
    public void RepelledImpurity_KeepsToTheMiddle()
    {
        ImpurityCloud exact = ImpurityCloud.Exact.Single(cloud => cloud is { Contact: 2.8, Temperature: 0 });
        Averages averages = Run("correlated", "1D 2+1 contact 2.8", temperature: 0, samples: 100).Averages;

        Assert.Equal(exact.SquaredSize, ImpurityCloud.SquaredSizeIn(averages), 0.05);
    }

    [Theory]
    [InlineData("1D 2+1 contact 3", false)]
    [InlineData("1D 2+1 contact 5", true)]
    public void StrongRepulsion_MarksTheSpeciesButNotTheWholeDensity(string system, bool isMarked)
    {
        var settings = new RunSettings { Method = Method.Correlated, Temperature = 0, System = TestSystem.Parse(system) };
        Verdict verdict = Judge.Point(settings, Sampled.Run(settings, replicas: 1, length: 6).Averages);
        Warning[] biases = [.. verdict.Warnings.Where(warning => warning.Kind == WarningKind.KnownBias)];

        Assert.Equal(isMarked, biases.Any(warning => warning.Doubts("species_density")));
        Assert.DoesNotContain(biases, warning => warning.Doubts("density"));
    }

    private static Sampled Run(string method, string system, double temperature, int samples) => Sampled.Run(
        new() { Method = Method.Named(method), Temperature = temperature, System = TestSystem.Parse(system), BurnIn = samples / 10 },
        replicas: 2, samples);
}
