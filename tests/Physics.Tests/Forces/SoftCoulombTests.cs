using MathNet.Numerics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Physics.Tests.Forces;

public sealed class SoftCoulombTests
{
    private static readonly FermionSystem Layer = TestSystem.Parse("2D 1+1 layer 2 0.2");

    /// <summary>The distance of two packets has the density exp(−r²/w), from narrow packets to a hot, wide cloud.</summary>
    [Theory]
    [InlineData(2, 0)]
    [InlineData(2, 0.01)]
    [InlineData(2, 0.4)]
    [InlineData(2, 100)]
    [InlineData(3, 0)]
    [InlineData(3, 0.2)]
    public void Gaussians_BetweenAnyPackets_GiveTheEnergyOfThePotential(int dimensions, double softening)
    {
        GaussianForce[] terms = [.. CoulombGaussians.Of(strength: 2, softening, dimensions).Cast<GaussianForce>()];

        foreach (double width in (double[])[0.03, 0.3, 2, 30, 400])
        {
            double Mean(Func<double, double> of) => Integrate.DoubleExponential(
                r => of(r) * Math.Pow(r, dimensions - 1) * Math.Exp(-r * r / width), 0, 7 * Math.Sqrt(width), 1e-12);

            double exact = Mean(r => 2 / double.Hypot(r, softening)) / Mean(_ => 1);
            double sum = terms.Sum(term => term.Strength * Math.Pow(1 + width / (term.Range * term.Range), -0.5 * dimensions));
            Assert.Equal(exact, sum, 2e-4 * exact);
        }
    }

    [Fact]
    public void SquareWell_GivesTheMeanDistanceOfItsLowestState()
    {
        static double Density(double z) => 2 * Math.Pow(Math.Sin(Math.PI * z), 2);

        double mean = 2 * Integrate.GaussLegendre(z => Density(z) * Integrate.GaussLegendre(y => (z - y) * Density(y), 0, z), 0, 1);

        Assert.Equal(TrapUnits.SofteningOfASquareWell, mean, 5e-4);
    }

    // From reference/traps.json.
    [Fact]
    public void TwoElectrons_HaveTheirExactValues_AndNoPublishedOnes()
    {
        Verdict verdict = Judge.Point(new() { Method = Method.Correlated, System = Layer, Temperature = 0.25 }, averages: null);

        Assert.Equal(3.8365, verdict.Energy.Exact!.Value, 2e-5);
        Assert.Equal(3.59159, verdict.Find("free_energy")!.Values[0].Exact!.Value, 2e-5);
        Assert.Equal(0.45781, verdict.Reference.Levels[1] - verdict.Reference.Levels[0], 2e-5);
        Assert.NotEmpty(PublishedEnergy.Of(TestSystem.Parse("2D 3+3 coulomb 1")));
        Assert.Empty(PublishedEnergy.Of(TestSystem.Parse("2D 3+3 layer 1 0.1")));
    }

    // Far thicker than the cloud is wide, the force is a constant and a spring, and the distances swing with ω² = 1 − Nλ/z³.
    [Fact]
    public void ThreeElectrons_InAVeryThickLayer_AreHeldBySprings()
    {
        const double Strength = 1000, Thickness = 40;
        FermionSystem system = Layer with { Species = [2, 1], Forces = [new SoftCoulombForce(Strength, Thickness)] };
        double spring = Math.Sqrt(1 - 3 * Strength / Math.Pow(Thickness, 3));

        Verdict verdict = Judge.Point(new() { Method = Method.Correlated, System = system, Temperature = 0 }, null, Effort.Thorough);

        // The quartic term adds about 1e-4.
        Assert.Equal(3 * Strength / Thickness + 1 + 3 * spring, verdict.Energy.Exact!.Value, 3e-4);
    }

    [Theory, Trait("Stage", "2")]
    [InlineData("2D 1+1 layer 2 0.2", 0.25)]
    [InlineData("2D 2+1 layer 2 0.4", 0)]
    [InlineData("3D 1+1 layer 8 3", 0.5)]
    public void Walk_FindsTheExactEnergy(string system, double temperature)
    {
        var settings = new RunSettings { Method = Method.Correlated, System = TestSystem.Parse(system), Temperature = temperature };

        Verdict verdict = Judge.Point(settings, Sampled.Run(settings, replicas: 2, length: temperature > 0 ? 2_000 : 100).Averages);

        (double mean, double? error) = verdict.Energy.Measured!.Value;
        Assert.InRange(error!.Value, 0, 0.03);
        Assert.Equal(verdict.Energy.Exact!.Value, mean, (temperature > 0 ? 0.025 : 0.015) + 3 * error.Value);
    }

    [Fact]
    public void OtherMethodsAndThePlainGuide_RefuseIt_AndNameWhatTakesIt()
    {
        var settings = new RunSettings { Method = Method.Correlated, System = Layer, Temperature = 1 };

        Assert.Empty(settings.Problems());
        Assert.All(
            Method.All.Except([Method.Correlated]),
            method => Assert.Contains("Use the method 'correlated'", Assert.Single((settings with { Method = method }).Problems())));
        Assert.Contains("needs the soft guide", Assert.Single((settings with { Walk = new() { Guide = WalkGuide.Plain } }).Problems()));
    }
}
