using MathNet.Numerics.RootFinding;
using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Physics.Tests.Walks;

public sealed class PairFactorTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    public void WithoutAForce_ItIsOne(int dimensions, bool like)
    {
        var factor = new PairFactor([], dimensions, like, range: 1.5);

        Assert.Equal(0, factor.Energy, 1e-12);
        Assert.All(factor.Exponents.Concat(factor.Slopes), value => Assert.Equal(0, value, 1e-12));
    }

    /// <summary>J = cos k(R − r) with k tan kR = g/2, and for an attraction J = cosh k(R − r) with k tanh kR = −g/2.</summary>
    [Theory]
    [InlineData(0.5, 1.4)]
    [InlineData(10, 1.4)]
    [InlineData(-4, 0.75)]
    public void ContactForce_GivesTheClosedForm(double strength, double range)
    {
        bool repels = strength > 0;
        double Tangent(double x) => repels ? Math.Tan(x) : -Math.Tanh(x);
        double k = Brent.FindRoot(q => q * Tangent(q * range) - strength / 2, 0, repels ? 1.57 / range : 100);

        var factor = new PairFactor([new ContactForce(strength)], dimensions: 1, like: false, range);

        Assert.Equal(Math.Sign(strength) * k * k, factor.Energy, 1e-4);
        Assert.Equal(strength / 2 / range, factor.FirstOrder, 1e-12);
        Assert.All(factor.Exponents, (exponent, node) =>
        {
            double phase = k * (range - factor.Node(node));
            Assert.Equal(Math.Log(repels ? Math.Cos(phase) : Math.Cosh(phase)), exponent, 1e-4);
            Assert.Equal(k * Tangent(phase), factor.Slopes[node], 1e-4);
        });
    }

    /// <summary>With R = −3/g, the closed form has x tanh x = 3/2 for x = kR. A very tight tube gives such a g.</summary>
    [Theory]
    [InlineData(-1e6)]
    [InlineData(-6e10)]
    public void VastAttraction_GivesTheClosedForm(double strength)
    {
        double range = -3 / strength, k = Brent.FindRoot(x => x * Math.Tanh(x) - 1.5, 0, 10) / range;

        var factor = new PairFactor([new ContactForce(strength)], dimensions: 1, like: false, range);

        Assert.Equal(-1, factor.Energy / (k * k), 1e-4);
    }

    [Theory]
    [InlineData(2, false, 1.0)]
    [InlineData(3, false, 1 / 2.0)]
    [InlineData(2, true, 1 / 3.0)]
    [InlineData(3, true, 1 / 4.0)]
    public void CoulombForce_GivesKatosCusp(int dimensions, bool like, double cusp) =>
        Assert.Equal(3 * cusp, new PairFactor([new CoulombForce(3)], dimensions, like, range: 2).Slopes[10], 0.02);
}
