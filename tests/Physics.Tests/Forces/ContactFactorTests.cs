using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Tests.Forces;

public sealed class ContactFactorTests
{
    // The distance a of two fermions has H = −∂² + a²/4 + g δ(a). A step is the free propagator times the factor, between half steps of
    // the trap, and the eigenvalues of that kernel are exp(−hE).
    [Theory]
    [InlineData(2.8)]
    [InlineData(10)]
    [InlineData(-2)]
    public void Factor_AsAPropagator_HasTheTwoBodySpectrum(double strength)
    {
        const double Step = 0.025;
        IForce force = new ContactForce(strength);
        var rule = new MathNet.Numerics.Integration.GaussLegendreRule(0, 9, 128);
        double Kernel(double a, double b) =>
            Math.Exp(-(a - b) * (a - b) / (4 * Step) - Step * (a * a + b * b) / 8) / Math.Sqrt(4 * Math.PI * Step)
            * force.StepFactor<NativeLanes>([a], [b], Step).Value[0];
        Matrix<double> even = Matrix<double>.Build.Dense(rule.Order, rule.Order, (i, j) =>
            Math.Sqrt(rule.GetWeight(i) * rule.GetWeight(j))
            * (Kernel(rule.GetAbscissa(i), rule.GetAbscissa(j)) + Kernel(rule.GetAbscissa(i), -rule.GetAbscissa(j))));

        double[] levels = [.. even.Evd(Symmetricity.Symmetric).EigenValues.Reverse().Take(3).Select(value => -Math.Log(value.Real) / Step)];

        Assert.All(levels, (level, n) => Assert.Equal(ContactLevels.Even(strength, n), level, 5e-4));
    }

    [Fact]
    public void ScaledErfc_AgreesWithTheScalarFunctions()
    {
        for (double t = -4; t < 25; t += 0.0137)
        {
            Assert.Equal(1, ScaledErfc.Of<NativeLanes>(t).Value[0] / (Math.Exp(t * t) * SpecialFunctions.Erfc(t)), 1e-9);
        }
    }
}
