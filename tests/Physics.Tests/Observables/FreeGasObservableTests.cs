using MathNet.Numerics.Distributions;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Observables;

/// <summary>Without a force the chain is exact, so every observable must match its closed form.</summary>
public sealed class FreeGasObservableTests
{
    [Theory, Trait("Stage", "2")]
    [InlineData("collapse", "1D 3+1", 0.7, 1)]
    [InlineData("collapse", "2D 3+2", 0.5, 0.5)]
    [InlineData("collapse", "3D 4+1+1", 1, 1.5)]
    [InlineData("correlated", "3D 2+1", 0.4, 0.5)]
    public void Averages_AreCanonical(string method, string system, double temperature, double width)
    {
        var settings = new RunSettings
        {
            Method = Method.Named(method),
            Temperature = temperature,
            System = TestSystem.Parse(system),
            LabelWidth = width,
        };
        var gas = new FreeGas(settings.System);

        Averages averages = Sampled.Run(settings, replicas: 4, length: 1500).Averages;

        int shells = averages.Occupations.Count;
        Agree([gas.Energy(temperature)], [averages.Energy]);
        Agree([gas.HeatCapacity(temperature)], [averages.HeatCapacity!.Value]);
        Agree([gas.MeanSquaredRadius(temperature)], averages.Find("mean_squared_radius")!.Values);
        Agree(gas.Occupations(temperature, shells), averages.Occupations);
        Agree(
            [.. settings.System.Species.SelectMany((_, species) => gas.Occupations(temperature, shells, species))],
            averages.Find("species_occupations")!.Values);
        Agree(gas.Density(temperature, averages.Positions), averages.Density);
        Assert.InRange(averages.Convergence.Acceptance!.Value, 0.995, 1);
    }

    // In its ground state a pair's distance is a χ variable. Antisymmetry adds a factor r², which is two degrees of freedom.
    [Theory, Trait("Stage", "2")]
    [InlineData("1D 2", "like", 3)]
    [InlineData("2D 1+1", "unlike", 2)]
    [InlineData("3D 2", "like", 5)]
    public void PairDistances_OfTwoColdFermions_HaveTheirClosedForm(string system, string kind, int freedom)
    {
        Measurement distances = Cold(system, 3000).Find($"pair_distances.{kind}")!;
        double bin = 2 * distances.Axes[0].Values[0], below = 0;

        Assert.All(distances.Values, (value, index) =>
            Assert.Equal(ChiSquared.CDF(freedom, Math.Pow((index + 1) * bin, 2)), below += value.Mean * bin, 0.05));
    }

    // A fermion of another species does not care where the fixed one is.
    [Theory, Trait("Stage", "2")]
    [InlineData("2D 1+1")]
    [InlineData("3D 1+1")]
    public void ConditionalDensity_OfIndependentFermions_IsTheOthersDensity(string system)
    {
        int dimensions = TestSystem.Parse(system).Dimensions;
        Measurement picture = Cold(system, 10_000).Find("conditional_density")!;
        (double Value, double Exact, double X, double Y)[] cells =
        [
            .. picture.Axes[0].Values.SelectMany(y => picture.Axes[1].Values.Select(x => (x, y))).Zip(picture.Values, (at, value) =>
                (value.Mean, Math.Exp(-at.x * at.x - at.y * at.y) / Math.Pow(Math.PI, dimensions / 2.0), at.x, at.y)),
        ];

        Assert.All(cells.GroupBy(cell => (cell.X > 0, cell.Y > 0.7)), quarter =>
            Assert.Equal(1, quarter.Sum(cell => cell.Y * cell.Value) / quarter.Sum(cell => cell.Y * cell.Exact), 0.12));
    }

    private static Averages Cold(string system, int samples) =>
        Sampled.Run(
            new() { Method = Method.Collapse, Temperature = 0.1, System = TestSystem.Parse(system) }, replicas: 4, samples).Averages;

    private static void Agree(double[] exact, IReadOnlyList<Estimate> measured)
    {
        Assert.Equal(exact.Length, measured.Count);
        Assert.All(measured, (value, index) => Assert.Equal(exact[index], value.Mean, 5 * (value.Error ?? 0) + 3e-4));
    }
}
