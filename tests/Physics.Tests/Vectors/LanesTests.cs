using System.Numerics;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Tests.Vectors;

public sealed class LanesTests
{
    [Fact]
    public void Exp_AgreesWithTheScalarFunction()
    {
        for (double x = -200; x < 700; x += 0.0137)
        {
            Assert.InRange(Lanes.Exp(Lanes.Of(x))[0] / Math.Exp(x) - 1, -5e-16, 5e-16);
        }
    }

    [Theory]
    [InlineData(-201, 0)]
    [InlineData(-1e300, 0)]
    [InlineData(double.NegativeInfinity, 0)]
    [InlineData(double.NaN, double.NaN)]
    public void Exp_OutsideItsRange(double x, double expected) => Assert.Equal(expected, Lanes.Exp(Lanes.Of(x))[0]);

    [Fact]
    public void Log_AgreesWithTheScalarFunction()
    {
        for (double x = 1e-300; x < 1e300; x *= 1.0371)
        {
            Assert.Equal(Math.Log(x), Elementary.Log<NativeLanes>(x).Value[0], 2e-13);
        }
    }

    [Fact]
    public void SinCos_AgreesWithTheScalarFunctions()
    {
        for (double x = 1e-3; x < 1e6; x *= -1.0003)
        {
            ComplexVector phase = Lanes.SinCos(Lanes.Of(x), Lanes.Of(1));
            Assert.Equal(Math.Cos(x), phase.Re[0], 5e-16);
            Assert.Equal(Math.Sin(x), phase.Im[0], 5e-16);
        }
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(1e-6, 40)]
    [InlineData(3, -7)]
    public void InverseRoot_IsThePrincipalBranch(double re, double im)
    {
        var z = new Complex(re, im);
        ComplexVector root = ComplexVector.InverseRoot(z);
        Assert.Equal(0, (new Complex(root.Re[0], root.Im[0]) * Complex.Sqrt(z) - 1).Magnitude, 1e-15);
    }
}
